import { Random } from '@faultline/random';
import { type Features, MEASURE_ROWS } from './feature-writer';
import { logitOf, OUTPUT_ROW, softmax, UNITS, WEIGHTS } from './network';

/** The candidates of one line, end to end. The first is the real fix. */
export interface TrainingList extends Features {
  starts: Uint32Array;
  /** The log of how many candidates each stands for, where they are a sample. */
  offsets: Float32Array;
}

export interface FitPlan {
  epochs: number;
  rate: number;
  factRate: number;
  /** The share of facts that a step does not see. */
  hiding: number;
  seed: number;
}

/** A candidate with less of a share in the loss is not worth a backward pass. */
const NEGLIGIBLE = 1e-3;
const FIRST_SQUARE = 0.1;

export function trainingListOf(entries: Features[], offsets: number[]): TrainingList {
  const starts = new Uint32Array(entries.length + 1);
  entries.forEach(({ rows }, at) => (starts[at + 1] = starts[at] + rows.length));
  const [rows, values] = [new Uint16Array(starts[entries.length]), new Float32Array(starts[entries.length])];
  entries.forEach((entry, at) => {
    rows.set(entry.rows, starts[at]);
    values.set(entry.values, starts[at]);
  });
  return { rows, values, starts, offsets: Float32Array.from(offsets) };
}

/** Adds the gradient of the softmax loss of one list to `gradients`, and notes the rows that it touches. */
export function addGradient(
  weights: Float32Array,
  list: TrainingList,
  gradients: Float32Array,
  touched: Set<number>,
): void {
  const { starts, offsets } = list;
  const entries = Array.from(offsets, (_, at) => ({
    rows: list.rows.subarray(starts[at], starts[at + 1]),
    values: list.values.subarray(starts[at], starts[at + 1]),
    units: new Float32Array(UNITS),
  }));
  const shares = softmax(entries.map((entry, at) => logitOf(weights, entry, entry.units) + offsets[at]));
  touched.add(OUTPUT_ROW);
  entries.forEach(({ rows, values, units }, index) => {
    const error = shares[index] - Number(index === 0);
    if (Math.abs(error) < NEGLIGIBLE) return;
    for (const row of rows) touched.add(row);
    for (let unit = 0; unit < UNITS; unit++) {
      if (units[unit] <= 0) continue;
      gradients[OUTPUT_ROW * UNITS + unit] += error * units[unit];
      const back = error * weights[OUTPUT_ROW * UNITS + unit];
      for (let input = 0; input < rows.length; input++)
        gradients[rows[input] * UNITS + unit] += back * values[input];
    }
  });
}

/** Hides the same facts from all of a list's candidates. */
function withFactsHidden(list: TrainingList, share: number, random: Random): TrainingList {
  const { rows } = list;
  const mask = Array.from({ length: 64 }, () => (random.next() < share ? 0 : 1 / (1 - share)));
  const values = list.values.slice();
  for (let at = 0; at < rows.length; at++) if (rows[at] >= MEASURE_ROWS) values[at] = mask[rows[at] % 64];
  return { ...list, values };
}

/** By Adagrad, a list a step. Facts start at zero, so one that was never seen says nothing. */
export function fitNetwork(lists: TrainingList[], plan: FitPlan, start?: Float32Array): Float32Array {
  const random = new Random(plan.seed, 'ranker');
  const isFact = (row: number): boolean => row >= MEASURE_ROWS && row !== OUTPUT_ROW;
  const weights =
    start?.slice() ??
    new Float32Array(WEIGHTS).map((_, at) =>
      isFact(Math.floor(at / UNITS)) ? 0 : 0.4 * (random.next() - 0.5),
    );
  const [gradients, squares] = [new Float32Array(WEIGHTS), new Float32Array(WEIGHTS).fill(FIRST_SQUARE)];
  const order = Array.from({ length: plan.epochs }, () => random.shuffle([...lists])).flat();
  order.forEach((list, step) => {
    const touched = new Set<number>();
    addGradient(weights, withFactsHidden(list, plan.hiding, random), gradients, touched);
    for (const row of touched) {
      const rate = (isFact(row) ? plan.factRate : plan.rate) * Math.min(1, 2 * (1 - step / order.length));
      for (let at = row * UNITS; at < (row + 1) * UNITS; at++) {
        const gradient = gradients[at];
        weights[at] -= (rate * gradient) / Math.sqrt((squares[at] += gradient * gradient));
        gradients[at] = 0;
      }
    }
  });
  return weights;
}
