import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli();
const javaWith = (word: string) => `class A {\n  int f(int x) {\n    return x + ${word};\n  }\n}\n`;
const outside = writeTree(temporaryFolder(), {
  'Private.java': javaWith('secret'),
  rules: '*.java\nsecret\n',
});

const { folder, commit, git } = createRepository();
commit('Start', {
  'src/Own.java': javaWith('1'),
  'shared/Shared.java': javaWith('2'),
  '.gitignore': 'build\n',
});
writeTree(folder, { 'src/Own.java': javaWith('3'), 'build/Built.java': javaWith('4') });
const link = (name: string, target: string) => symlinkSync(target, join(folder, name));
link('src/Staged.java', join(outside, 'Private.java'));
git('add', '-A');
link('src/New.java', join(outside, 'Private.java'));
link('src/elsewhere', outside);
link('src/Config.java', '../.git/config');
link('src/Inside.java', '../shared/Shared.java');
link('.faultlineignore', join(outside, 'rules'));
link('.git-blame-ignore-revs', join(outside, 'rules'));
execFileSync('mkfifo', [join(folder, 'src/.gitignore')]);

const IN_EVERY_MODE = ['.faultlineignore', '.git-blame-ignore-revs', 'src/Staged.java'];
const ON_DISK = [...IN_EVERY_MODE, 'src/.gitignore', 'src/Config.java', 'src/New.java', 'src/elsewhere'];

it.each([
  ['src', ON_DISK, ['src/Inside.java', 'src/Own.java']],
  ['--diff HEAD', ON_DISK, ['src/Inside.java', 'src/Own.java']],
  ['--staged', IN_EVERY_MODE, ['src/Own.java']],
  ['src/New.java src/Own.java', ['.git-blame-ignore-revs', 'src/New.java'], ['src/Own.java']],
  [
    'src/New.java src/Own.java --diff HEAD',
    ['.git-blame-ignore-revs', 'src/.gitignore', 'src/New.java'],
    ['src/Own.java'],
  ],
])('scan %s reads nothing outside the repository, and says what it skips', async (args, skipped, scanned) => {
  const report = await cli.json(['scan', '--all', ...args.split(' ')], { cwd: folder });
  expect(JSON.stringify(report)).not.toContain('secret');
  expect(report.skipped.map(({ path }) => path)).toEqual(skipped.toSorted());
  expect(report.findings.map(({ path }) => path).sort()).toEqual(scanned);
});

it('keeps within a folder that is no repository, which may itself be named through a link', async () => {
  const cwd = writeTree(temporaryFolder(), {
    'code/Own.java': javaWith('1'),
    'Private.java': javaWith('secret'),
  });
  symlinkSync('../Private.java', join(cwd, 'code/Link.java'));
  symlinkSync('code', join(cwd, 'named'));
  expect(await cli.json(['scan', 'named'], { cwd })).toMatchObject({
    findings: [{ path: 'named/Own.java' }],
    skipped: [{ path: 'named/Link.java', reason: expect.stringContaining('outside') }],
  });
});

it("lets no file's name start a line of the output or of a warning", async () => {
  const cwd = writeTree(temporaryFolder(), {
    'A\nforged.java': javaWith('1'),
    'B\nforged.java': javaWith('('),
  });
  const { stdout, stderr } = await cli.run(['scan'], { cwd });
  for (const text of [stdout, stderr]) expect(text.match(/.?forged/)[0]).toBe('\uFFFDforged');
  expect(stdout + stderr).not.toMatch(/^forged/m);
});
