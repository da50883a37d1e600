import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '@faultline/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { createCli, jsonLines } from './support/cli';
import { plantedRows, plantedSplits, SMALL_MODEL_FLAGS, writeJsonLines } from './support/rows';

const cli = createCli();
const folder = temporaryFolder();
const splits = plantedSplits(folder);
const testFile = splits[5];
const scoresOf = async (model: string, backend = 'wasm', file = testFile) =>
  jsonLines((await cli.run(['predict', file, '--model', model, '--backend', backend])).stdout);

describe('run', () => {
  let result;
  beforeAll(async () => {
    result = await cli.json(['run', ...splits, ...SMALL_MODEL_FLAGS, '--name', 'planted']);
  });

  it('learns a rule that counting tokens cannot', () => {
    expect(result.model).toBe('planted@1');
    expect(result.test.auc).toBeGreaterThan(0.95);
    expect(result.test.splits.train).toMatchObject({ records: 400, buggy_rate: 0.5 });
    expect(result.test.at_valid_threshold.f1).toBeGreaterThan(0.85);
  });

  it('writes the report, the plots and the figures', () => {
    const read = (name: string) => readFileSync(join(dirname(result.report), name));
    expect(read('report.html').toString()).toMatch(/token count[^]*<svg[^]*Training/);
    expect(read('report.html').toString()).not.toMatch(/(src|href)=/);
    expect(read('roc.png').toString('latin1', 1, 4)).toBe('PNG');
    expect(read('roc.svg').toString()).toContain('False positive rate');
    expect(JSON.parse(read('metrics.json').toString()).auc).toBe(result.test.auc);
  });

  it('predicts in input order the scores that were evaluated', async () => {
    const scores = await scoresOf('planted');
    expect(scores.map(({ id }) => id)).toEqual(plantedRows(80, 'test').map(({ id }) => id));
    const [clean, buggy] = [0, 1].map((label) => scores.filter((_, index) => index % 2 === label));
    const wins = buggy.flatMap((high) => clean.map((low) => (Math.sign(high.score - low.score) + 1) / 2));
    expect(wins.reduce((sum, win) => sum + win) / wins.length).toBeCloseTo(result.test.auc, 3);
  });

  it('repeats a run step by step from its seed, and differs with another', async () => {
    const { dataset } = await cli.json(['tokenize', ...splits, ...SMALL_MODEL_FLAGS, '--name', 'again']);
    const same = await cli.json(['train', '--dataset', dataset, '--name', 'planted']);
    const other = await cli.json(['train', '--dataset', dataset, '--name', 'planted', '--set', 'seed=1']);
    expect([same.model, other.model]).toEqual(['planted@2', 'planted@3']);
    expect(await scoresOf('planted@2')).toEqual(await scoresOf('planted@1'));
    expect(await scoresOf('planted@3')).not.toEqual(await scoresOf('planted@1'));
    expect((await cli.json(['evaluate', '--model', 'planted@2'])).test.auc).toBe(result.test.auc);
  });

  it('gives the same scores on both back ends, whichever trained', async ({ skip }) => {
    const { backend } = JSON.parse(
      (await cli.run(['doctor', '--backend', 'auto', '--format', 'json'])).stdout,
    );
    skip(
      backend !== 'native' && !process.env.EXPECT_NATIVE,
      'the native back end is not installed: run "faultline setup"',
    );
    const trained = await cli.run([
      'run',
      ...splits,
      ...SMALL_MODEL_FLAGS,
      '--name',
      'native',
      '--backend',
      'native',
    ]);
    expect(trained).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/tensorflow|oneDNN|cuda/i) });
    // On wasm the bundled model scores on the SIMD kernels.
    for (const model of ['planted@1', 'native', 'bundled']) {
      const [wasm, native] = await Promise.all([scoresOf(model), scoresOf(model, 'native')]);
      expect(native).toHaveLength(80);
      native.forEach(({ score }, index) => expect(Math.abs(score - wasm[index].score)).toBeLessThan(1e-4));
    }
  });
});

describe('bad input', () => {
  const [good, other] = plantedRows(2, 'bad');
  const { context_after, ...withoutColumn } = good;
  const cases: [string, unknown[] | string, RegExp][] = [
    ['a missing column', [good, withoutColumn], /bad\.jsonl, line 2: the column context_after is missing/],
    [
      'a label that is not 0 or 1',
      [good, other, { ...good, is_buggy: 2 }],
      /bad\.jsonl, line 3: is_buggy must be 0 or 1, not 2/,
    ],
    ['broken JSON', `${JSON.stringify(good)}\n{"instance": \n`, /bad\.jsonl, line 2: broken JSON/],
    ['an empty split', '', /bad\.jsonl: the file is empty/],
    ['a split with one class', [good, good], /bad\.jsonl: the test split has only one class/],
    [
      'a line beyond the file',
      [{ source: 'class A {}', buggy_lines: [9] }],
      /line 1: buggy_lines names line 9/,
    ],
  ];

  it('names the line of a settings file that is not JSON', async () => {
    const fresh = createCli();
    const path = join(fresh.home, 'settings.json');
    writeFileSync(path, '{\n  "epochs": 2,\n}\n');
    expect(await fresh.run(['tokenize', '--text', 'x', '--config', path])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^faultline: .*settings\.json, line 3: broken JSON: .*\n$/),
    });
  });

  it.each(cases)('%s is exit 2, and leaves nothing behind', async (_, content, message) => {
    const fresh = createCli();
    const path = join(fresh.home, 'bad.jsonl');
    if (typeof content === 'string') writeFileSync(path, content);
    else writeJsonLines(path, content);
    const { code, stdout, stderr } = await fresh.run([
      'run',
      ...splits.slice(0, 4),
      '--test',
      path,
      '--name',
      'bad',
    ]);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    for (const part of ['store', 'log'].map((name) => join(fresh.home, name)).filter(existsSync))
      expect(readdirSync(part)).toEqual([]);
  });

  it.each([
    [['--set', 'learning_rate=1'], /unknown setting "learning_rate"; did you mean "learningRate"/],
    [['--set', 'epochs=0'], /setting epochs cannot be 0/],
    [['--set', 'architecture=x'], /unknown architecture "x"/],
    [['--preset', 'nothing'], /unknown preset "nothing"/],
    [['--name', '../up'], /not a valid name/],
    [['--train', 'absent.jsonl'], /absent\.jsonl: no such file/],
    [['--limit', 'many'], /whole number/],
  ])('refuses %j', async (flags, message) => {
    expect(await cli.run(['run', ...splits, '--name', 'bad', ...flags])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
