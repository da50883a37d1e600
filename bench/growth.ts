import { type Pair, percentile, residentMiB, watched, type Workbench } from './measure';
import { startLoadedServer } from './serving';

const REQUESTS = 100_000;

/** Large against small, and late against early: these ratios should be low. */
export async function* growth(bench: Workbench): AsyncGenerator<Pair> {
  let longRun: number[] = [];
  const pipelineOf = (copies: number) => async (): Promise<number[]> => {
    const train = new Array<string>(copies).fill(bench.rows('train'));
    const name = `copies-${copies}`;
    const tokenized = await watched(bench, [
      'tokenize',
      '--train',
      ...train,
      '--valid',
      bench.rows('valid'),
      '--name',
      name,
      '--preset',
      'ff-attention',
    ]);
    const trained = await watched(bench, ['train', '--dataset', name, '--set', 'epochs=1']);
    if (copies > 1) longRun = trained.memory;
    return [tokenized, trained].flatMap(({ seconds, memory }) => [seconds, Math.max(...memory)]);
  };
  const figures = ['tokenize', 'epoch'].flatMap((step) => [
    { name: `${step}_time_at_10x`, unit: 's' },
    { name: `${step}_memory_at_10x`, unit: 'MiB' },
  ]);
  yield { figures, ours: pipelineOf(10), peer: pipelineOf(1), maxRepeats: 1 };

  const fifth = (which: number) => async (): Promise<number[]> => [
    percentile(longRun.slice(((which - 1) * longRun.length) / 5, (which * longRun.length) / 5), 0.5),
  ];
  yield {
    figures: [{ name: 'training_memory_late_vs_early', unit: 'MiB' }],
    ours: fifth(5),
    peer: fifth(2),
    maxRepeats: 1,
  };
}

export async function* endurance(bench: Workbench): AsyncGenerator<Pair> {
  const server = await startLoadedServer(bench, {});
  try {
    await server.send(REQUESTS / 10);
    const early = residentMiB(server.pid);
    await server.send(REQUESTS - REQUESTS / 10);
    const late = residentMiB(server.pid);
    yield {
      figures: [{ name: 'serving_memory_late_vs_early', unit: 'MiB' }],
      ours: async () => [late],
      peer: async () => [early],
      maxRepeats: 1,
    };
  } finally {
    await server.stop();
  }
}
