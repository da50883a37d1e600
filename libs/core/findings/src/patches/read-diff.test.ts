import { join } from 'node:path';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { createPatch } from 'diff';
import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { EditableFile } from './editable-file';
import { readDiff } from './read-diff';
import { unifiedDiff } from './unified-diff';

const folder = temporaryFolder();
const pathOf = (name: string) => join(folder, name.replace(/^[ab]\//, ''));
const textAfter = async (diff: string) => Buffer.from((await readDiff(diff, pathOf))[0].after).toString();

it('makes of a file what the diff was made from', async () => {
  let seed = 7;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  const text = (lines: string[]) => lines.map((line) => `${line}\n`).join('');
  for (let round = 0; round < 150; round++) {
    const before = Array.from({ length: 1 + below(25) }, () => ['', 'a', 'b', '}'][below(4)]);
    const after = [...before.flatMap((line) => [[line], [line], [line], [], [line, 'é']][below(5)]), 'end'];
    writeTree(folder, { 'A.java': text(before) });
    const diff = createPatch('A.java', text(before), text(after), '', '', { context: below(4) });
    expect(await textAfter(diff), diff).toBe(text(after));
  }
});

it.each(['latin1', 'utf8'] as const)(
  'reads our own diff of a file in %s with Windows line ends',
  async (encoding) => {
    const path = join(folder, 'Grüße.java');
    writeFileSync(path, Buffer.from('// Grüße für die Bücher\r\nint a;\r\nint b;', encoding));
    const change = (await EditableFile.read(path)).change({ line: 2, remove: 1, insert: ['int ä;'] });
    expect(
      await readDiff(
        unifiedDiff([change], () => 'Grüße.java'),
        pathOf,
      ),
    ).toEqual([change]);
  },
);

it('finds a hunk that has moved, and adds a file', async () => {
  writeTree(folder, { 'A.java': 'new\na\nb\n' });
  expect(await textAfter('--- a/A.java\n+++ b/A.java\n@@ -1,2 +1,2 @@\n a\n-b\n+c\n')).toBe('new\na\nc\n');
  expect(await textAfter('--- /dev/null\n+++ b/B.java\n@@ -0,0 +1,2 @@\n+a\n+b\n')).toMatch(/^a\nb\n?$/);
});

it.each([
  ['no diff at all', /changes nothing/],
  ['@@ -1 +1 @@\n-a\n+b\n', /does not name its file/],
  ['--- a/A.java\n+++ b/A.java\n@@ -1 +1 @@\n-z\n+b\n', /A\.java: the diff does not apply.*line 1/],
  ['--- a/A.java\n+++ b/A.java\n@@ -1,5 +1,5 @@\n-a\n+b\n', /not a unified diff/],
  ['--- a/A.java\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n', /not remove/],
  ['--- a/C.java\n+++ b/C.java\n@@ -1 +1 @@\n-a\n+b\n', /C\.java: /],
])('refuses %j', async (diff, message) => {
  writeTree(folder, { 'A.java': 'a\n' });
  await expect(readDiff(diff, pathOf)).rejects.toThrow(message);
});
