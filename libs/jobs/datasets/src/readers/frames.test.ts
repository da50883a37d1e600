import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataRecord } from '@faultline/proto';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { toJson, writeRecords } from '../write-records';
import { parseListText } from './list-text';
import { readRecords } from './read-records';

const FIXTURES = join(import.meta.dirname, '../../fixtures');
const folder = mkdtempSync(join(tmpdir(), 'faultline-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function read(path: string) {
  const records = [];
  for await (const { record } of readRecords(path, { labelled: true })) records.push(toJson(record));
  return records;
}

const source = 'class A {\n int f() {\n  g();\n  return 1;\n }\n}';
const plain = (...more) =>
  [[1], [], [1]].map((buggy_lines, row) => ({ source: 'abc'[row], buggy_lines, ...more[row] }));
const FRAMES = {
  numpy: [
    {
      id: 'a',
      source,
      buggy_lines: [3, 4],
      fixed_lines: ["é'😀", ''],
      scored_lines: [[3, 4], [5]],
      time: '2024-01-31T12:00:00.000Z',
    },
    { id: 'b', source, buggy_lines: [3], fixed_lines: ['h();'], scored_lines: [[3], [4, 5]] },
    { id: 'c', source, buggy_lines: [] },
    { id: 'd', source: '', buggy_lines: [] },
  ],
  range: plain({ id: '10' }, { id: '20' }, { id: '30' }),
  levels: plain({ id: '7', project: 'p' }, { id: '3', project: 'q' }, { id: '5', project: 'p' }),
  shuffled: plain({ id: '7' }, {}, { id: '5' }),
  matrix: [
    {
      source,
      buggy_lines: [3],
      scored_lines: [
        [2, 3],
        [4, 5],
      ],
    },
  ],
};

it.each(readdirSync(join(FIXTURES, 'frames')))('reads the data frame in %s', async (name) => {
  expect(await read(join(FIXTURES, 'frames', name))).toEqual(FRAMES[name.split('.')[0]]);
});

it.each([
  ['[  1   2\n 100]', [1, 2, 100]],
  ['[3. 4.]', [3, 4]],
  ['[1.000e+00 1.234e+03]', [1, 1234]],
  ['[array([], dtype=int64) array([3], shape=(1,), dtype=uint8)]', [[], [3]]],
  ["array(['a', 'dtype=b'], dtype='<U7')", ['a', 'dtype=b']],
  ["[np.str_('...'), np.float64(nan), <NA>]", ['...', null, null]],
  ['{3, 4}', [3, 4]],
  ['set()', []],
  ['range(3, 7)', undefined],
  ['np.int64(3, 7)', undefined],
])('reads the printed list %s', (text, list) => expect(parseListText(text)).toEqual(list));

it('refuses an array that was printed with items left out', async () => {
  writeFileSync(join(folder, 'long.csv'), 'source,buggy_lines\na,[   1    2    3 ... 1999 2000 2001]\n');
  await expect(read(join(folder, 'long.csv'))).rejects.toThrow(
    /line 2\): buggy_lines was saved with "\.\.\."/,
  );
});

it('reads back what it wrote, under any name', async () => {
  const text = fc.string({ unit: fc.constantFrom(...' a"\\,\n\r\0é😀\u2028'), maxLength: 5 });
  const files = fc.array(fc.record({ id: text, path: text, source: text }), { maxLength: 2 });
  for (const ending of ['csv', 'json', 'pickle', 'pkl.gz', 'parquet', 'zip', 'xlsx', 'tsv.br']) {
    const property = fc.asyncProperty(files, async (given) => {
      const records = given.map((file) => DataRecord.create({ file }));
      const path = join(folder, `out.${ending}`);
      await writeRecords(
        path,
        (async function* () {
          yield* records;
        })(),
      );
      expect(await read(path)).toEqual(records.map(toJson));
    });
    await fc.assert(property, { seed: 3, numRuns: 10 });
  }
});

it('passes over what macOS adds to an archive', async () => {
  expect(await read(join(FIXTURES, 'archives/macos.zip'))).toEqual(FRAMES.range);
});

it('refuses an archive of two tables, a damaged one, and one that expands without end', async () => {
  await expect(read(join(FIXTURES, 'archives/two.zip'))).rejects.toThrow(/holds 2 files "a.csv", "b.csv"/);
  await expect(read(join(FIXTURES, 'archives/endless.zip'))).rejects.toThrow(/expands more than 500 times/);
  const stored = readFileSync(join(FIXTURES, 'archives/macos.zip'), 'latin1');
  writeFileSync(join(folder, 'damaged.zip'), stored.replace('10,a', '11,a'), 'latin1');
  await expect(read(join(folder, 'damaged.zip'))).rejects.toThrow(/checksum is wrong/);
});
