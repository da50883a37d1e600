import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { temporaryFolder } from '@faultline/testing';
import { beforeAll, expect, it } from 'vitest';
import { createCli, jsonLines } from './support/cli';
import { setFlags, writeJsonLines } from './support/rows';

const cli = createCli();
const folder = temporaryFolder();
const [train, valid, test] = ['train', 'valid', 'unseen'].map((name) => join(folder, `${name}.jsonl`));
const recordsIn = (path: string) => jsonLines(readFileSync(path, 'utf8'));
const SMALL = setFlags({ embeddingSize: 16, width: 24, batchSize: 8, learningRate: 0.01 });

beforeAll(async () => {
  for (const name of ['train', 'valid', 'unseen']) {
    await cli.json([
      'inject',
      installedPath('examples/java', name),
      '--per-file',
      '20',
      '--out',
      join(folder, `${name}.jsonl`),
    ]);
  }
});

it('gives the AUC within a file that predict and a count of pairs give', async () => {
  const { test: metrics } = await cli.json(['evaluate', '--test', test]);
  const predictions = jsonLines((await cli.run(['predict', test])).stdout);
  const aucs = recordsIn(test).map(({ buggy_lines: [bug] }, index) => {
    const { [bug]: buggy, ...clean } = predictions[index].scores;
    const wins = Object.values<number>(clean).map((score) => (Math.sign(buggy - score) + 1) / 2);
    return wins.reduce((sum, win) => sum + win) / wins.length;
  });
  expect(metrics.file_auc).toBeCloseTo(aucs.reduce((sum, auc) => sum + auc) / aucs.length, 4);
  expect(metrics).toMatchObject({ records: aucs.length, fixes: aucs.length, missing: 0 });
});

it('pre-trains on code without labels, then fine-tunes with fixes as hard negatives', async () => {
  const unlabelled = (path: string) =>
    writeJsonLines(
      `${path}.plain.jsonl`,
      recordsIn(path).map(({ source, buggy_lines, fixed_lines }) => ({
        source: source
          .split('\n')
          .with(buggy_lines[0] - 1, fixed_lines[0])
          .join('\n'),
        buggy_lines: [],
      })),
    );
  const planting = setFlags({ injectedBugs: 2, injectedWeight: 1, labelWeight: 0, epochs: 4 });
  const pretrained = await cli.json([
    'run',
    '--train',
    unlabelled(train),
    '--valid',
    unlabelled(valid),
    '--test',
    test,
    '--name',
    'spotter',
    ...SMALL,
    ...planting,
  ]);
  expect(pretrained.test.fix_lowers_score).toBeGreaterThan(0.6);

  const splits = ['--train', train, '--valid', valid, '--test', test, '--name', 'tuned', '--init', 'spotter'];
  const tuning = setFlags({
    injectedBugs: 0,
    injectedWeight: 0,
    labelWeight: 1,
    fixedLines: true,
    fixedWeight: 1,
    epochs: 1,
    learningRate: 0.001,
  });
  expect((await cli.json(['run', ...splits, ...tuning])).test.fix_lowers_score).toBeGreaterThan(0.6);
  expect(await cli.run(['run', ...splits, '--set', 'width=8'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('width must stay 24'),
  });
});

it('ngram trains on files, and scores every line', async () => {
  const { test: metrics } = await cli.json([
    'run',
    '--train',
    train,
    '--valid',
    valid,
    '--test',
    test,
    '--name',
    'natural',
    '--preset',
    'ngram',
  ]);
  expect(metrics.missing).toBe(0);
  const [{ scores }] = jsonLines((await cli.run(['predict', test, '--model', 'natural'])).stdout);
  expect(new Set(Object.values(scores)).size).toBeGreaterThan(15);
});
