import { quantile } from '@faultline/metrics';

/** Two ways to do the same work. Each returns one number for each figure. */
export interface Pair {
  /** The ratio is the first over the second; for a cost, such as time, it is the other way round. */
  figures: { name: string; unit: string; isCost?: boolean }[];
  ours(): Promise<number[]>;
  peer(): Promise<number[]>;
  /** For work so long that repeating it adds little. */
  maxRepeats?: number;
}

export interface Comparison {
  name: string;
  unit: string;
  ours: number;
  peer: number;
  ratio: number;
}

export const percentile = (values: number[], share: number): number =>
  quantile(Float64Array.from(values).sort(), share);

export const median = (values: number[]): number => percentile(values, 0.5);

/** In turns, so that a machine whose speed drifts treats both sides alike. */
export async function compare(
  { figures, ours, peer, maxRepeats = Infinity }: Pair,
  repeats: number,
): Promise<Comparison[]> {
  const turns: number[][][] = [];
  while (turns.length < Math.min(repeats, maxRepeats)) {
    const turn = [await ours(), await peer()];
    turns.push(turn);
    const values = turn.map(([first]) => Number(first.toPrecision(4)));
    console.error(`${figures[0].name}: ${values.join(' and ')} ${figures[0].unit}`);
  }
  return figures.map(({ name, unit, isCost }, figure) => {
    const [our, their] = [0, 1].map((side) => median(turns.map((turn) => turn[side][figure])));
    return { name, unit, ours: our, peer: their, ratio: isCost ? their / our : our / their };
  });
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** A pair whose one figure is the time that each side takes. */
export function race(name: string, ours: () => Promise<unknown>, peer: () => Promise<unknown>): Pair {
  return {
    figures: [{ name, unit: 's', isCost: true }],
    ours: async () => [await secondsOf(ours)],
    peer: async () => [await secondsOf(peer)],
  };
}
