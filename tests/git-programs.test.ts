import { existsSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli({ FAULTLINE_BACKEND: 'auto' });
const source = (name: string, step = '++') =>
  `class ${name} {\n  int f(int x) {\n    x${step};\n    return x;\n  }\n}\n`;

it('runs no program that a repository names, and still finds the changed lines', async () => {
  const { folder, git, commit } = createRepository();
  commit('start', { 'A.java': source('A'), 'B.java': source('B'), 'C.java': source('C') });
  commit('Fix a bug', { 'C.java': source('C', '--') });
  git('mv', 'B.java', 'Moved.java');
  writeTree(folder, {
    'A.java': source('A', '--'),
    'Moved.java': source('B', '--'),
    '.gitattributes': '*.java filter=Mine.v1 diff=mine\nMoved.java filter=long\n',
  });
  // Git compares the contents of files that are no older than the index.
  utimesSync(join(folder, '.git/index'), 1, 1);
  const marks = temporaryFolder();
  const programs = ['filter.Mine.v1.clean', 'filter.Mine.v1.smudge', 'filter.long.process'];
  programs.push('diff.mine.textconv', 'diff.mine.command', 'diff.external', 'core.fsmonitor', 'core.pager');
  for (const key of programs) git('config', key, `touch "${join(marks, key)}"; false`);
  git('config', 'filter.Mine.v1.required', 'true');
  const otherSettings = join(temporaryFolder(), 'empty');
  writeFileSync(otherSettings, '');

  const options = { cwd: folder, env: { GIT_CONFIG: otherSettings } };
  const { findings } = await cli.json(['scan', '--all', '--diff', 'HEAD'], options);
  expect(findings.map(({ path, line }) => `${path}:${line}`).sort()).toEqual(['A.java:3', 'Moved.java:3']);
  for (const mode of [[], ['--staged']]) await cli.json(['scan', ...mode], options);
  expect(readdirSync(marks)).toEqual([]);

  expect(() => git('diff-index', '-M', 'HEAD')).toThrow();
  expect(existsSync(join(marks, 'filter.Mine.v1.clean'))).toBe(true);
});

it('refuses a filter that it cannot turn off', async () => {
  const { folder, git, commit } = createRepository();
  commit('start', { 'A.java': source('A') });
  git('config', 'filter.a=b.clean', 'cat');
  expect(await cli.run(['scan', '--diff', 'HEAD'], { cwd: folder })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"filter.a=b" cannot be turned off'),
  });
});
