import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { candidatesOf, parseSweep, readSettings } from '@faultline/config';
import { loadEncoder } from '@faultline/encoding';
import { installedPath } from '@faultline/installation';
import { architectureOf, unpackArrays } from '@faultline/network';
import { connectStorage, ModelRegistry } from '@faultline/storage';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli, eventually, start } from './support/cli';
import { plantedSplits, setFlags } from './support/rows';

const cli = createCli();
const folder = temporaryFolder();
const splits = plantedSplits(folder, 200);
const SMALL = { embeddingSize: 8, width: 8, epochs: 4, batchSize: 16 };

function write(name: string, content: object | string) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(folder, name);
}

it('continues after a kill, outlasts a failed trial, tokenizes each encoding once, and tests the winner alone', async () => {
  const plan = write('grid.json', {
    train: 'train.jsonl',
    valid: 'valid.jsonl',
    test: 'test.jsonl',
    preset: 'ff-attention',
    settings: { ...SMALL, context: 'none' },
    variants: [
      { learningRate: 1e-6 },
      { learningRate: 0.05 },
      { learningRate: 1e-6, tokens: 'roles' },
      { maxTrain: 1 },
    ],
    seeds: [0, 1],
  });
  const first = start('cli', ['sweep', plan], cli.env);
  await eventually(() => first.output.stderr.includes('1/4'));
  first.child.kill('SIGKILL');
  await first.finished;

  const { results, model, test, csv, html } = await cli.json(['sweep', plan]);
  expect(results[0]).toMatchObject({ settings: 'learningRate=0.05', valid_auc: 1, errors: [] });
  expect(results[3]).toMatchObject({
    settings: 'maxTrain=1',
    valid_auc: null,
    errors: [expect.stringContaining('one class')],
  });
  expect([test.model, test.auc]).toEqual([model, 1]);
  expect((await cli.json(['jobs'])).jobs.map(({ state }) => state)).toEqual(Array(6).fill('succeeded'));
  expect((await cli.json(['datasets'])).datasets).toHaveLength(2);
  const evaluations = join(cli.home, 'store/evaluations');
  const metrics = readdirSync(evaluations, { recursive: true })
    .map(String)
    .filter((path) => path.endsWith('manifest.json'));
  expect(
    metrics.filter(
      (path) => JSON.parse(readFileSync(join(evaluations, path), 'utf8')).metrics.split === 'test',
    ),
  ).toHaveLength(1);
  expect(readFileSync(csv, 'utf8')).toMatch(/^Rank,Settings,Valid AUC.*\r\n1,learningRate=0.05,1.0000,/);
  expect(readFileSync(html, 'utf8')).toContain('<td>learningRate=0.05</td>');

  const loser = results[2].models[0];
  const compared = await cli.json(['evaluate', '--model', model, loser]);
  expect(compared.test.leads[loser].auc.difference).toBeCloseTo(1 - compared.test.other_models[loser].auc);
  expect(readFileSync(compared.report.replace('report.html', 'roc.svg'), 'utf8')).toContain(loser);
});

it('draws the same random search each time, and names a bad combination', () => {
  const draw = (plan: object) =>
    candidatesOf(parseSweep(plan, 'f.json'), 'f.json', architectureOf).map(({ changes }) => changes);
  const plan = {
    preset: 'han',
    grid: { depth: [1, 2] },
    random: { learningRate: { min: 1e-4, max: 1e-2, log: true }, width: { min: 8, max: 64 } },
    samples: 5,
  };
  expect(draw(plan)).toHaveLength(10);
  expect(draw(plan)).toEqual(draw(plan));
  for (const { learningRate, width } of draw(plan))
    expect(learningRate >= 1e-4 && learningRate <= 1e-2 && Number.isInteger(width)).toBe(true);
  expect(() => draw({ preset: 'han', grid: { layout: ['lines', 'joined'] } })).toThrow(
    /f.json: layout=joined: .*needs layout=lines/,
  );
  expect(() => draw({ preset: 'lines', grid: { tokens: ['bpe'] } })).toThrow(/tokens needs encoder=sequence/);
  expect(() => draw({ grids: {} })).toThrow(/grids/);
});

it.each(readdirSync(installedPath('examples/sweeps')))('%s is a valid sweep', (name) => {
  const plan = parseSweep(JSON.parse(readFileSync(installedPath('examples/sweeps', name), 'utf8')), name);
  expect(candidatesOf(plan, name, architectureOf).length).toBeGreaterThan(1);
});

it('starts from a word2vec file, and serves a mixture of choices with no further step', async () => {
  const vectors = write('vectors.txt', '\uFEFF2 4\r\ncount 1 2 3 4\r\nunseen 0 0 0 0\r\n');
  const choices = {
    ...SMALL,
    embeddingSize: 4,
    learningRate: 1e-9,
    epochs: 1,
    ensemble: 2,
    layout: 'separate',
    context: 'bag',
    buggyWeight: 2,
    cleanShare: 0.5,
    curriculum: 1,
  };
  const args = [
    'run',
    ...splits,
    '--preset',
    'indrnn',
    '--name',
    'mixed',
    '--embeddings',
    vectors,
    ...setFlags(choices),
  ];
  await cli.json(args);
  const { files } = (
    await new ModelRegistry((await connectStorage(readSettings({ home: cli.home }))).store).read('mixed')
  ).checkpoint;
  const id = loadEncoder(files['encoder.json.br']).idOfWord('count');
  const { values } = unpackArrays(files['weights.bin'], '').arrays.get('1/embedding');
  expect([...values.slice(4 * id, 4 * id + 4)]).toEqual([1, 2, 3, 4].map((value) => expect.closeTo(value)));
  expect(
    (await cli.run(['scan', '-', '--model', 'mixed'], { input: 'if (itemCount <= size) return;' })).stdout,
  ).toContain('<stdin>:1');
  expect(await cli.run([...args, '--set', 'embeddingSize=8'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('has 4 numbers, but embeddingSize is 8'),
  });
  write('vectors.txt', 'a 1 2 3 4\nb 1 2\n');
  expect((await cli.run(args)).stderr).toContain('vectors.txt, line 2: expected a word and 4 numbers');
});
