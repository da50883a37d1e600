import { join } from 'node:path';
import { tokensOf, writeRecords } from '@faultline/datasets';
import type { CheckpointManifest } from '@faultline/models';
import type { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import { faultline, outputOf, type Pair, type Workbench } from './measure';
import { peerFile, pythonWith } from './peers/install';
import { allRows, streamOf } from './sample-rows';

/** Makes a data set of the preset baseline, with a valid split too small to count. Returns the file of its rows. */
export async function createDataset(bench: Workbench, name: string, rows: DataRecord[]): Promise<string> {
  const [train, valid] = [name, `${name}-valid`].map((file) => join(bench.scratch, `${file}.jsonl`));
  await writeRecords(train, streamOf(rows));
  await writeRecords(
    valid,
    streamOf([0, 1].flatMap((label) => rows.find(({ row }) => row?.isBuggy === label) ?? [])),
  );
  await faultline(bench, [
    'tokenize',
    '--train',
    train,
    '--valid',
    valid,
    '--name',
    name,
    '--preset',
    'baseline',
  ]);
  return train;
}

/** By the trainer's own clock, which leaves out start-up. */
async function rowsPerSecond(bench: Workbench, dataset: string, backend: string): Promise<number[]> {
  await faultline(bench, ['train', '--dataset', dataset, '--backend', backend]);
  const { manifest } = JSON.parse(
    await faultline(bench, ['models', 'show', dataset, '--format', 'json']),
  ) as { manifest: CheckpointManifest };
  return [manifest.training.instancesSeen / manifest.training.seconds];
}

export async function* training(bench: Workbench): AsyncGenerator<Pair> {
  await faultline(bench, ['setup']);
  const python = await pythonWith('tensorflow-cpu==2.21.0');
  const rows = new Random('bench').shuffle(await allRows(bench.rows('train')));
  const keras = (path: string) => async (): Promise<number[]> => [
    Number(await outputOf(python, [peerFile('time_keras.py'), path])),
  ];
  const unit = 'rows/s';

  const real = await createDataset(bench, 'real', rows.slice(0, 1024));
  yield {
    figures: [{ name: 'train_vs_keras', unit }],
    ours: () => rowsPerSecond(bench, 'real', 'native'),
    peer: keras(real),
  };

  // Rows that fill all 1,000 tokens give both sides the same batches.
  const full = await createDataset(
    bench,
    'full',
    rows
      .slice(0, 10_000)
      .filter((row) => tokensOf(row).length >= 1000)
      .slice(0, 400),
  );
  yield {
    figures: [{ name: 'train_vs_keras_equal_batches', unit }],
    ours: () => rowsPerSecond(bench, 'full', 'native'),
    peer: keras(full),
  };

  await createDataset(bench, 'few', rows.slice(0, 256));
  yield {
    figures: [{ name: 'train_native_vs_wasm', unit }],
    ours: () => rowsPerSecond(bench, 'few', 'native'),
    peer: () => rowsPerSecond(bench, 'few', 'wasm'),
  };
}
