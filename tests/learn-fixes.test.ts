import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli();
const sourceOf = (line) => `class A {\n  int f(int size) {\n    ${line}\n  }\n}\n`;
const recordOf = (_, index) =>
  JSON.stringify({
    source: sourceOf(`return size + ${index + 2};`),
    buggy_lines: [3],
    fixed_lines: [`return Math.abs(size) + ${index + 2};`],
  });
const folderWith = (fixes) =>
  writeTree(temporaryFolder(), {
    'fixes.jsonl': Array.from({ length: fixes }, recordOf).join('\n'),
    'A.java': sourceOf('return size + 99;'),
  });

it('learns a ranker that suggest then uses', async () => {
  const cwd = folderWith(24);
  const summary = await cli.json(['learn-fixes', 'fixes.jsonl', '--out', 'mine.br'], { cwd });
  expect(summary).toMatchObject({ records: 24, one_line_fixes: 24, within_reach: 24 });
  const { suggestions } = await cli.json(['suggest', 'A.java:3', '--ranker', 'mine.br'], { cwd });
  expect(suggestions[0]).toMatchObject({ text: '    return Math.abs(size) + 99;', origin: 'learned edit' });
});

it('writes nothing from too few fixes, nor over its input', async () => {
  const cwd = folderWith(3);
  const few = await cli.run(['learn-fixes', 'fixes.jsonl', '--out', 'mine.br'], { cwd });
  expect([few.code, existsSync(join(cwd, 'mine.br'))]).toEqual([2, false]);
  expect(few.stderr).toContain('too little to learn from: of 3 records');
  const over = await cli.run(['learn-fixes', 'fixes.jsonl', '--out', 'fixes.jsonl'], { cwd });
  expect([over.code, over.stderr]).toEqual([2, expect.stringContaining('--out')]);
});
