import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli();
/** Its one scored line is the third. */
const java = (step = 1) => `class A {\n  int f(int x) {\n    return x + ${step};\n  }\n}\n`;
const filesAt = (...names: string[]) => Object.fromEntries(names.map((name) => [`${name}.java`, java()]));
const pathsOf = (list) => list.map(({ path }) => path).sort();
const scan = (cwd: string, ...args: string[]) => cli.json(['scan', '--all', ...args], { cwd });
const ranked = async (cwd: string, ...args: string[]) => pathsOf((await scan(cwd, ...args)).findings);
const gate = (cwd: string, ...args: string[]) => cli.run(['scan', '--fail-above', '1', ...args], { cwd });
const refusal = (text: string) => ({ code: 2, stderr: expect.stringContaining(text) });

function repositoryOf(files) {
  const repository = createRepository();
  repository.commit('Start', files);
  return repository;
}

function withSubmodule() {
  const [inner, outer] = [repositoryOf(filesAt('app/A', 'app/B')), repositoryOf(filesAt('Own'))];
  outer.git('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.folder, 'part');
  outer.git('commit', '-m', 'Add a part');
  return outer;
}

describe.each(['main', 'linked', 'submodule', 'detached'])('in a hook of a %s work tree', (kind) => {
  it.each([
    [['-a'], ['A.java', 'B.java']],
    [['app/B.java'], ['B.java']],
  ])('ranks what git commit %s takes, from a subfolder', (args, wanted) => {
    const { folder, git } = kind === 'submodule' ? withSubmodule() : repositoryOf(filesAt('app/A', 'app/B'));
    const scratch = temporaryFolder();
    const top = { main: folder, submodule: join(folder, 'part') }[kind] ?? join(scratch, 'tree');
    if (kind === 'linked') git('worktree', 'add', top);
    const command = `"${process.execPath}" "${installedPath('dist/cli.js')}" scan --staged --fail-above 0 --format json`;
    const variables = Object.entries(cli.env).map(([name, value]) => `${name}="${value}"`);
    // With no .git above it, only the top can say where the work tree is.
    const [move, named] = kind === 'detached' ? ['', 'app'] : ['cd app', ''];
    const hook = `#!/bin/sh\n${move}\n${variables.join(' ')} ${command} ${named} > "${scratch}/report"\n`;
    writeFileSync(join(scratch, 'pre-commit'), hook, { mode: 0o755 });
    writeTree(top, { 'app/A.java': java(2), 'app/B.java': java(2) });
    const where = kind === 'detached' ? [`--git-dir=${folder}/.git`, `--work-tree=${top}`] : [];
    const settings = [`core.hooksPath=${scratch}`, 'user.name=Test', 'user.email=test@example.com'];
    expect(() =>
      git('-C', top, ...where, ...settings.flatMap((each) => ['-c', each]), 'commit', '-m', 'Step', ...args),
    ).toThrow('above --fail-above');
    const report = JSON.parse(readFileSync(join(scratch, 'report'), 'utf8'));
    expect(pathsOf(report.findings)).toEqual(wanted.map((name) => join(named, name)));
    expect(report.history).toHaveLength(1);
  });
});

it("applies all of git's ignore rules, to untracked files alone", async () => {
  const { folder, git } = repositoryOf(filesAt('src/build/Kept', 'src/KeptOld'));
  const home = writeTree(temporaryFolder(), { ignore: 'Mine.java\n' });
  git('config', 'core.excludesFile', join(home, 'ignore'));
  writeTree(folder, {
    '.gitignore': 'build/\n*Old.java\n',
    '.git/info/exclude': 'Local.java\n',
    ...filesAt(
      'build/A',
      'src/build/B',
      'src/Mine',
      'new/Local',
      'new/deep/build/C',
      'new/deep/Old',
      'new/New',
    ),
    ...filesAt('only/inner/Old'),
  });
  const wanted = ['new/New.java', 'src/KeptOld.java', 'src/build/Kept.java'];
  expect(await ranked(folder)).toEqual(wanted);
  expect(await ranked(folder, 'src', 'new', 'only/inner')).toEqual(wanted);
  expect(await ranked(folder, 'build')).toEqual(['build/A.java']);
  expect(await ranked(folder, '--diff', 'HEAD', 'new', 'src/Mine.java')).toEqual([
    'new/New.java',
    'src/Mine.java',
  ]);
  symlinkSync(join(folder, 'src'), join(home, 'link'));
  expect(await ranked(home, 'link')).toEqual(['link/KeptOld.java', 'link/build/Kept.java']);
});

it('ranks or names submodules and nested repositories', async () => {
  const { folder, git } = withSubmodule();
  writeTree(folder, { 'part/app/A.java': java(2), ...filesAt('nested/N') });
  git('init', 'nested');
  expect(await ranked(folder)).toEqual(['Own.java', 'nested/N.java', 'part/app/A.java', 'part/app/B.java']);
  const changed = await scan(folder, '--diff', 'HEAD');
  expect([changed.findings, changed.skipped].map(pathsOf)).toEqual([['part/app/A.java'], ['nested']]);
  git('-C', 'part', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-am', 'Step');
  expect(await ranked(folder, '--staged')).toEqual([]);
  git('add', 'part');
  for (const path of ['.', 'part/app'])
    expect(await ranked(folder, '--staged', path)).toEqual(['part/app/A.java']);
  git('submodule', 'deinit', '-f', 'part');
  for (const args of [[], ['part'], ['--staged'], ['--diff', 'HEAD']])
    expect(await gate(folder, ...args)).toMatchObject(refusal('part: submodule: it is not checked out'));
  expect((await gate(folder, '--exclude', 'part')).code).toBe(0);
});

it('reads from git what a sparse checkout leaves out', async () => {
  const { folder, git, commit } = repositoryOf(filesAt('here/A', 'away/B'));
  commit('Step', { 'away/B.java': java(2) });
  git('sparse-checkout', 'set', 'here');
  expect(await scan(folder)).toMatchObject({ findings: [{ path: 'here/A.java' }], skipped: [] });
  expect(await scan(folder, '--diff', 'HEAD~')).toMatchObject({
    findings: [{ path: 'away/B.java' }],
    skipped: [],
  });
});

describe('a gate', () => {
  it('does not pass what it could not read', async () => {
    const { folder, git } = repositoryOf({ ...filesAt('A'), 'docs/a.txt': '', 'Empty.java': '// Soon\n' });
    writeTree(folder, {
      'Binary.java': '\0\0\0',
      'Broken.java': java().replace('x + 1', '(x'),
      ...filesAt('New'),
    });
    expect(await gate(folder, 'A.java', 'Binary.java')).toMatchObject(refusal('Binary.java: binary'));
    expect(await gate(folder, 'Broken.java')).toMatchObject(refusal('could not check Broken.java'));
    expect(await gate(folder, 'A.java', 'docs')).toMatchObject(refusal('docs: it holds no Java'));
    expect(await gate(folder, '--staged', 'New.java')).toMatchObject(refusal('git tracks nothing'));
    expect(await gate(folder, '--staged', 'Absent.java')).toMatchObject(refusal('no such file'));
    for (const arg of ['--staged', 'Empty.java']) expect((await gate(folder, arg)).code).toBe(0);
    git('add', 'New.java');
    rmSync(join(folder, 'New.java'));
    expect(await ranked(folder, '--staged', 'New.java')).toEqual(['New.java']);
  });

  it('does not pass an unmerged file', async () => {
    const { folder, git, commit } = repositoryOf(filesAt('A'));
    git('branch', 'other');
    commit('Two', { 'A.java': java(2) });
    git('switch', 'other');
    commit('Three', { 'A.java': java(3) });
    expect(() => git('merge', 'main')).toThrow();
    for (const args of [[], ['--staged'], ['--diff', 'HEAD']])
      expect(await gate(folder, ...args)).toMatchObject(refusal('A.java: unmerged'));
  });
});

it.each([
  ['utf-16le', 'été', '\r\n'],
  ['utf-32be', 'été', '\n'],
  ['cp1252', 'été', '\r'],
  ['cp1251', 'старое', '\r\n'],
  ['shift_jis', '表示', '\n'],
])('reads its ignore files in %s', async (encoding, name, end) => {
  const { folder, git } = repositoryOf(filesAt('A', `${name}/B`, 'old/C'));
  const saved = (...lines: string[]) => iconv.encode(lines.join(end), encoding, { addBOM: true });
  writeTree(folder, {
    '.faultlineignore': saved(`# ${name}`, `${name}/`, 'old'),
    '.git-blame-ignore-revs': saved(`# ${name}`, `${git('rev-parse', 'HEAD').trim()} # ${name}`, 'nonsense'),
  });
  expect(await scan(folder)).toMatchObject({
    findings: [{ path: 'A.java' }],
    warnings: [{ message: expect.stringContaining('line 3 ') }],
  });
});
