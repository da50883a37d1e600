import { median, type Pair } from '../compare';
import { withLoadedServer } from '../loaded-server';
import { usageDuring, usageOfCommand } from '../processes';
import type { Workbench } from '../workbench';

// Large against small, and late against early: these ratios should be low.

const REQUESTS = 100_000;

/** The last fifth of a run against its second, by which time it has warmed up. */
function levelOf(name: string, memory: number[]): Pair {
  const fifth = (which: number) => async (): Promise<number[]> => [
    median(memory.slice(((which - 1) * memory.length) / 5, (which * memory.length) / 5)),
  ];
  return { figures: [{ name, unit: 'MiB' }], ours: fifth(5), peer: fifth(2), maxRepeats: 1 };
}

export async function* growth(bench: Workbench): AsyncGenerator<Pair> {
  let longRun: number[] = [];
  const pipelineOf = (copies: number) => async (): Promise<number[]> => {
    const name = `copies-${copies}`;
    const tokenized = await usageOfCommand(bench, [
      ...['tokenize', '--name', name, '--preset', bench.preset, '--set', 'maxTrain=null'],
      ...[
        '--valid',
        bench.pathOf('valid'),
        '--train',
        ...new Array<string>(copies).fill(bench.pathOf('train')),
      ],
    ]);
    const trained = await usageOfCommand(bench, ['train', '--dataset', name, '--set', 'epochs=1']);
    if (copies > 1) longRun = trained.memory;
    return [tokenized, trained].flatMap(({ seconds, memory }) => [
      seconds,
      memory.reduce((a, b) => Math.max(a, b)),
    ]);
  };
  const figures = ['tokenize', 'epoch'].flatMap((step) => [
    { name: `${step}_time_at_10x`, unit: 's' },
    { name: `${step}_memory_at_10x`, unit: 'MiB' },
  ]);
  yield { figures, ours: pipelineOf(10), peer: pipelineOf(1), maxRepeats: 1 };
  yield levelOf('training_memory_late_vs_early', longRun);
}

export async function* endurance(bench: Workbench): AsyncGenerator<Pair> {
  const { memory } = await withLoadedServer(bench, {}, ({ pid, send }) =>
    usageDuring(pid, () => send(REQUESTS)),
  );
  yield levelOf('serving_memory_late_vs_early', memory);
}
