import { spawnSync } from 'node:child_process';
import { linkSync, openSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli } from './support/cli';
import { plantedRows, plantedSplits, SMALL_MODEL_FLAGS } from './support/rows';

const cli = createCli();
const JAVA = 'class A {\n  int f(int x) {\n    if (x > 2) x = x - 1;\n    return x;\n  }\n}\n';
const ROWS = `${plantedRows(20, 'rows')
  .map((row) => JSON.stringify(row))
  .join('\n')}\nbroken\n`;

describe('an output', () => {
  const files = {
    'data/train.jsonl': ROWS,
    'rejects.jsonl': ROWS,
    'fixes.txt': 'HEAD\n',
    'before/A.java': JAVA,
    'after/A.java': JAVA,
    'codrep/Tasks/1.txt': `x\n\n${JAVA}`,
    'codrep/Solutions/1.txt': '3',
    'plan/metrics.json': '{"grid": {"width": [8]}, "train": ["sweep.csv"], "valid": ["sweep.csv"]}',
    'plan/own.json': '{"grid": {"width": [8]}, "train": ["sweep.csv"], "valid": ["sweep.csv"]}',
    'plan/sweep.csv': ROWS,
  };
  const cwd = writeTree(temporaryFolder(), files);
  spawnSync('git', ['init', '-q', cwd]);
  symlinkSync('data', join(cwd, 'linked'));
  symlinkSync('out/test.jsonl', join(cwd, 'dangling'));
  symlinkSync('../rejects.jsonl', join(cwd, 'data/report.html'));
  linkSync(join(cwd, 'data/train.jsonl'), join(cwd, 'hard'));

  it.each([
    'split data/train.jsonl --out linked',
    'split hard --out data',
    'split hard --out out --skip-bad --rejects dangling',
    'stats rejects.jsonl --skip-bad',
    'predict data/train.jsonl --skip-bad --rejects hard',
    'evaluate --test rejects.jsonl --out data',
    'mine . --commits fixes.txt --out missing/../fixes.txt',
    'mine . --out .git/config',
    'refit . --out before/A.java',
    'inject before --out before/A.java',
    'import before after --out after/A.java',
    'import codrep --out codrep/Solutions/1.txt',
    'sweep plan/metrics.json --out plan',
    'sweep plan/own.json --out plan',
  ])('replaces no input and no other output: %s', async (line) => {
    const { code, stderr } = await cli.run(line.split(' '), { cwd });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/would overwrite|is inside/)]);
    for (const [name, content] of Object.entries(files))
      expect(readFileSync(join(cwd, name), 'utf8')).toBe(content);
  });

  it('replaces no file on standard input, and is not appended to an input', () => {
    const run = (args, stdio) =>
      spawnSync(process.execPath, [installedPath('dist/cli.js'), ...args], { cwd, stdio });
    const hard = join(cwd, 'hard');
    expect(String(run(['split', '-', '--out', 'data'], [openSync(hard, 'r')]).stderr)).toContain(
      'standard input',
    );
    expect(String(run(['predict', 'hard'], ['ignore', openSync(hard, 'a')]).stderr)).toContain(
      'standard output',
    );
    expect(readFileSync(hard, 'utf8')).toBe(ROWS);
  });

  it('may replace an earlier output, even beside the inputs', async () => {
    const inject = () => cli.run(['inject', 'before', '--out', 'before/planted.jsonl'], { cwd });
    expect([(await inject()).code, (await inject()).code]).toEqual([0, 0]);
  });
});

it.each([['stats'], ['scan'], ['inject', '--out', 'x'], ['scan', '--bad']])(
  'a name forges no line of an error: %s %s',
  async (...args) => {
    const name = 'a\nwarning: forged';
    const { code, stderr } = await cli.run(args[1] === '--bad' ? ['scan', `--${name}`] : [...args, name], {
      cwd: temporaryFolder(),
    });
    expect([code, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringContaining('forged')]]);
  },
);

it('lists and removes all that runs and sweeps store, and reuses no version', async () => {
  const { json, run, home } = createCli();
  const folder = writeTree(temporaryFolder(), {
    'tiny.json': JSON.stringify({
      preset: 'baseline',
      grid: { epochs: [1], width: [8], embeddingSize: [8] },
    }),
  });
  const splits = plantedSplits(folder, 40);
  const train = () => json(['run', ...splits, ...SMALL_MODEL_FLAGS, '--set', 'epochs=1', '--name', 'mine']);
  const sweep = () => json(['sweep', join(folder, 'tiny.json'), ...splits]);
  const { evaluation, report } = await train();
  // The check of outputs must know every file of a report.
  expect(readdirSync(dirname(report)).sort()).toEqual(['metrics.json', 'report.html', 'roc.png', 'roc.svg']);
  expect((await json(['evaluations'])).evaluations).toMatchObject([{ id: evaluation, model: 'mine@1' }]);
  expect((await json(['reports'])).reports).toMatchObject([{ path: dirname(report) }]);

  const { model } = await sweep();
  await json(['datasets', 'remove', '--all']);
  expect((await sweep()).model).toBe(model.replace('@1', '@2'));

  await json(['models', 'label', 'mine', 'stable']);
  for (const refused of [
    ['models', 'remove', 'mine'],
    ['jobs', 'remove'],
    ['reports', 'remove', '../store'],
  ])
    expect((await run(refused)).code).toBe(2);
  expect(await json(['models', 'remove', 'mine', '--force'])).toEqual({ removed: ['mine@1'] });
  for (const family of ['models', 'datasets', 'jobs', 'evaluations', 'reports'])
    expect((await json([family, 'remove', '--all'])).removed).not.toEqual([]);
  const left = readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(left.filter(({ parentPath }) => !parentPath.endsWith('/removed'))).toEqual([]);
  expect(await train()).toMatchObject({ model: 'mine@2', dataset: 'mine@2' });
}, 180_000);
