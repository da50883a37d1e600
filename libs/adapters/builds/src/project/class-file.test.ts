import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { expect, it } from 'vitest';
import { readClassFile } from './class-file';
import { filesUnder } from './file-lists';

needJdk();

const SOURCE = `public class A {
  static final long BIG = 1L; static final String NAME = "é"; private static final int OWN = 1; static int count = 1;
  @Deprecated(since = "1") java.util.List<String> list() { return null; }
  static class B {}
}`;

const UNSEEN = [
  ['return null;', 'Runnable r = () -> {}; assert OWN > 0.5; return new java.util.ArrayList<String>() {};'],
  ['OWN = 1;', 'OWN = 2; private void more() {}'],
  ['count = 1', 'count = 2'],
  ['{\n', '{\n\n'],
];
const SEEN = [
  ['1L', '2L'],
  ['é', 'è'],
  ['List<String>', 'List<Long>'],
  ['list()', 'list() throws Exception'],
  ['"1"', '"2"'],
  ['static class', 'private static class'],
  ['class A', 'class A implements Cloneable'],
  ['static int count', 'int count'],
];

it('tells edits that other files could see from those that they could not', { timeout: 60_000 }, () => {
  const edits = [['', ''], ...UNSEEN, ...SEEN];
  const folder = writeTree(
    temporaryFolder(),
    Object.fromEntries(
      edits.map(([from, to], index) => [
        `p${100 + index}/A.java`,
        `package p${100 + index}; ${SOURCE.replace(from, to)}`,
      ]),
    ),
  );
  expect(spawnSync('javac', ['-encoding', 'UTF-8', ...filesUnder(folder)]).status).toBe(0);
  const [before, ...after] = edits.map((_, index) =>
    filesUnder(join(folder, `p${100 + index}`))
      .map((path) =>
        Buffer.from(readFileSync(path, 'latin1').replaceAll(`p${100 + index}`, 'p100'), 'latin1'),
      )
      .flatMap((bytes) => readClassFile(bytes) ?? [])
      .flatMap(({ isLocal, api }) => (isLocal ? [] : [api]))
      .join(),
  );
  expect(after.map((api) => api === before)).toEqual([...UNSEEN.map(() => true), ...SEEN.map(() => false)]);

  const bytes = readFileSync(join(folder, 'p100/A.class'));
  expect(readClassFile(bytes)).toMatchObject({ name: 'p100/A', sourceFile: 'A.java', methods: ['list'] });
  for (let length = 0; length < bytes.length; length++)
    expect(readClassFile(bytes.subarray(0, length))).toBeUndefined();
});
