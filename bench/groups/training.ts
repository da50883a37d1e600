import { dirname, join } from 'node:path';
import type { CheckpointManifest } from '@faultline/network';
import type { DataRecord } from '@faultline/proto';
import { tokensOf } from '@faultline/records';
import type { Pair } from '../compare';
import { installFirstRelease, peerFile, pythonWith } from '../peers/install';
import { faultline, outputOf } from '../processes';
import type { Workbench } from '../workbench';

/** Makes a data set of the preset baseline, with a valid split too small to count. Returns the file of its rows. */
export async function createDataset(bench: Workbench, name: string, rows: DataRecord[]): Promise<string> {
  const oneOfEach = [0, 1].flatMap((label) => rows.find(({ row }) => row?.isBuggy === label) ?? []);
  const [train, valid] = [await bench.save(name, rows), await bench.save(`${name}-valid`, oneOfEach)];
  await faultline(bench, [
    'tokenize',
    '--train',
    train,
    '--valid',
    valid,
    '--name',
    name,
    '--preset=baseline',
  ]);
  return train;
}

type Command = (args: string[]) => Promise<string>;

/** By the trainer's own clock, which leaves out start-up. */
async function speedOf(command: Command, dataset: string, backend: string): Promise<number[]> {
  await command(['train', '--dataset', dataset, '--backend', backend]);
  const shown = await command(['models', 'show', dataset, '--format', 'json']);
  const { instancesSeen, seconds } = (JSON.parse(shown) as { manifest: CheckpointManifest }).manifest
    .training;
  return [instancesSeen / seconds];
}

/** Each side tokenizes the same records into a home of its own. Validation is part of the time. */
async function* againstFirstRelease(bench: Workbench): AsyncGenerator<Pair> {
  const firstRelease = await installFirstRelease();
  const theirHome = { FAULTLINE_HOME: join(bench.scratch, 'first-release') };
  const ours: Command = (args) => faultline(bench, args);
  const theirs: Command = (args) => outputOf(firstRelease, args, theirHome);
  const files = (split: string): string => join(dirname(bench.pathOf(split)), `sstubs-${split}.jsonl.br`);
  const cases = [
    { preset: 'lines', pathOf: files, unit: 'files/s' },
    { preset: 'baseline', pathOf: (split: string) => bench.pathOf(split), unit: 'rows/s' },
  ];
  for (const { preset, pathOf, unit } of cases) {
    for (const [backend, size] of [
      ['native', 2000],
      ['wasm', 400],
    ] as const) {
      const name = `${preset}-${backend}`;
      const splits = ['--train', pathOf('train'), '--valid', pathOf('valid')];
      const sizes = ['--set', `maxTrain=${size}`, '--set', `maxValid=${size / 10}`];
      for (const command of [ours, theirs])
        await command(['tokenize', ...splits, ...sizes, '--name', name, '--preset', preset]);
      yield {
        figures: [{ name: `train_vs_first_release_${preset}_${backend}`, unit }],
        ours: () => speedOf(ours, name, backend),
        peer: () => speedOf(theirs, name, backend),
      };
    }
  }
}

export async function* training(bench: Workbench): AsyncGenerator<Pair> {
  await faultline(bench, ['setup']);
  const python = await pythonWith('tensorflow-cpu==2.21.0');
  const rows = (await bench.rowsOf('train')).slice(0, 10_000);
  const figuresOf = (name: string): Pair['figures'] => [{ name, unit: 'rows/s' }];
  const keras = (path: string) => async (): Promise<number[]> => [
    Number(await outputOf(python, [peerFile('time_keras.py'), path])),
  ];
  const ours = (dataset: string, backend: string) => () =>
    speedOf((args) => faultline(bench, args), dataset, backend);

  const real = await createDataset(bench, 'real', rows.slice(0, 3072));
  yield { figures: figuresOf('train_vs_keras'), ours: ours('real', 'native'), peer: keras(real) };

  // Rows that fill all 1,000 tokens give both sides the same batches.
  const long = rows.filter((row) => tokensOf(row).length >= 1000).slice(0, 256);
  const full = await createDataset(bench, 'full', long);
  yield {
    figures: figuresOf('train_vs_keras_equal_batches'),
    ours: ours('full', 'native'),
    peer: keras(full),
  };

  await createDataset(bench, 'few', rows.slice(0, 256));
  yield {
    figures: figuresOf('train_native_vs_wasm'),
    ours: ours('few', 'native'),
    peer: ours('few', 'wasm'),
  };

  yield* againstFirstRelease(bench);
}
