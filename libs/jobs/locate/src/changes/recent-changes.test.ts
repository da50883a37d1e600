import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { differencesOf, hunkOf, realAmong, Version } from './code-hunks';
import { recentChanges } from './recent-changes';

const java = (...body: string[]) => ['class A {', ...body, '}', ''].join('\n');
const hunksIn = async (folder: string, since?: string, name = 'A.java') =>
  (await recentChanges(folder, since)).files.get(join(realpathSync(folder), name));

function branched() {
  const repository = createRepository();
  const base = repository.commit('start', { 'A.java': java('int a;', 'int b;', 'int c;', 'int d;') });
  repository.git('switch', '-c', 'work');
  const first = repository.commit('one', { 'A.java': java('int a = 1;', 'int b;', 'int c;', 'int d;') });
  const second = repository.commit('two', { 'A.java': java('int a = 1;', 'int b;', 'int c;') });
  return { ...repository, base, first, second };
}

it("tells a branch's commits from uncommitted work, in the work tree's lines", async () => {
  const { folder, base, first, second } = branched();
  writeTree(folder, {
    'A.java': java('// new', 'int a = 1;', 'long b;', 'int c;'),
    'B.java': 'class B {}\n',
  });
  expect((await recentChanges(folder)).base).toBe(base);
  expect(await hunksIn(folder)).toEqual([
    { line: 3, added: 1, removed: ['int a;'], isUncommitted: false, commit: first },
    { line: 4, added: 1, removed: ['int b;'], isUncommitted: true },
    { line: 6, added: 0, removed: ['int d;'], isUncommitted: false, commit: second },
  ]);
  expect(await hunksIn(folder, undefined, 'B.java')).toEqual([
    { line: 1, added: 1, removed: [], isUncommitted: true },
  ]);
  expect((await hunksIn(folder, 'HEAD~1')).map(({ line }) => line)).toEqual([4, 6]);
});

it('counts no white space, comment, wrapping or renaming', async () => {
  const { folder, git } = branched();
  git('mv', 'A.java', 'B.java');
  writeTree(folder, { 'B.java': java('int a = 1;', 'int b;', 'int  /* the last */', '  c;') });
  expect((await recentChanges(folder, 'HEAD')).files.size).toBe(0);
});

it('finds the start of a pushed branch, of unpushed work, of a detached HEAD and in a shallow clone', async () => {
  const { folder, git, base, second } = branched();
  git('switch', 'main');
  expect((await recentChanges(folder)).base).toBe(base);
  const [clone, shallow] = [temporaryFolder(), temporaryFolder()];
  git('clone', folder, clone);
  for (const move of [
    ['switch', 'work'],
    ['switch', '--detach'],
    ['switch', '-C', 'main'],
  ]) {
    git('-C', clone, ...move);
    expect((await recentChanges(clone)).base, move.join(' ')).toBe(base);
  }
  git('clone', '--depth=1', '--branch=work', pathToFileURL(folder).href, shallow);
  expect(await recentChanges(shallow)).toEqual({ base: second, files: new Map() });
});

it('is empty without git or a commit, and refuses an unknown revision', async () => {
  for (const folder of [temporaryFolder(), createRepository().folder]) {
    writeTree(folder, { 'A.java': java() });
    expect(await recentChanges(folder)).toEqual({ files: new Map() });
    await expect(recentChanges(folder, '--nope')).rejects.toThrow('"--nope" is not a commit');
  }
});

it('gives hunks that, taken back, restore the old code', () => {
  const lines = fc.array(fc.constantFrom('a();', 'b();', '  b( );', '', '// c', '}', 'd(); // e'));
  const codeOf = (text: string[]) => new Version(text.join('\n')).code.map(({ code }) => code);
  fc.assert(
    fc.property(lines, lines, (old, now) => {
      const [before, after] = [old, now].map((text) => new Version(text.join('\n')));
      const restored = [...now];
      for (const each of realAmong(differencesOf(before, after), before, after).toReversed()) {
        const { line, added, removed } = hunkOf(each, before, after);
        restored.splice(line - 1, added, ...removed);
      }
      expect(codeOf(restored)).toEqual(codeOf(old));
    }),
    { seed: 1 },
  );
});
