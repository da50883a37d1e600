import { readFileSync } from 'node:fs';
import { installedPath } from '@faultline/installation';
import { readCheckpointFolder } from '@faultline/network';
import { DataRecord } from '@faultline/proto';
import { expect, it, vi } from 'vitest';
import { Model } from './model';

const startBackend = vi.fn();
const model = await Model.load(
  'bundled@1',
  await readCheckpointFolder(installedPath('models/bundled')),
  startBackend,
);
const INVOICE = readFileSync(installedPath('examples/java/unseen/Invoice.java'), 'utf8');
const scoreOf = async (record) => (await model.score([{ record: DataRecord.create(record) }]))[0];

// The scores are those that `faultline predict` of release 0.1.0 prints.
it.each([
  [
    'a file',
    { file: { source: INVOICE } },
    {
      '9': 0.01566584,
      '10': 0.02170761,
      '12': 0.01097234,
      '13': 0.003586743,
      '17': 0.001570307,
      '18': 0.003607942,
      '19': 0.004181133,
      '21': 0.05923828,
      '22': 0.01917459,
      '23': 0.006456389,
      '25': 0.001045939,
      '29': 0.01530024,
      '30': 0.006316228,
      '31': 0.002373874,
      '33': 0.001386486,
      '34': 0.001968313,
      '35': 0.002212935,
      '39': 0.007682912,
      '40': 0.02208628,
      '42': 0.017932,
    },
  ],
  [
    'a broken file',
    { file: { source: 'class A {\n  int f(int x) {\n    int y = x +;\n    return y * 2;\n  }\n' } },
    { '3': 0.002692133, '4': 0.01001337 },
  ],
  [
    'a row',
    { row: { contextBefore: 'int f(int[] a) {', instance: 'return a[a.length];', contextAfter: '}' } },
    { 1: 0.003818949 },
  ],
])('bundled@1 keeps its scores for %s', async (_, record, expected) => {
  const { lines } = await scoreOf(record);
  expect(Object.fromEntries(lines.map(({ line, score }) => [line, Number(score.toPrecision(7))]))).toEqual(
    expected,
  );
});

it('needs no back end to score on the kernels', () => expect(startBackend).not.toHaveBeenCalled());

it('says how many of the lines each function has', async () => {
  const source = 'class A {\n int f() {\n g();\n return 1;\n }\n void e() {}\n void h() {\n g();\n }\n}';
  expect(await scoreOf({ file: { source } })).toMatchObject({
    lines: [{ line: 3 }, { line: 4 }, { line: 8 }],
    functionSizes: [2, 1],
  });
});

it('scores escaped code as plain code, and places its drivers in the text as saved', async () => {
  const explained = async (source) => {
    const record = DataRecord.create({ file: { source } });
    const [{ lines }] = await model.score([{ record, explainLines: [9, 10, 12, 13, 21] }]);
    const texts = source.split('\n');
    return lines.map(({ line, score, drivers }) => ({
      line,
      score,
      drivers: drivers.map(({ startColumn, endColumn }) => texts[line - 1].slice(startColumn, endColumn)),
    }));
  };
  const escape = (text) => text.replaceAll('e', '\\u0065');
  const plain = await explained(INVOICE);
  expect(plain.flatMap(({ drivers }) => drivers).join()).toContain('e');
  expect(await explained(escape(INVOICE))).toEqual(
    plain.map((line) => ({ ...line, drivers: line.drivers.map(escape) })),
  );
});
