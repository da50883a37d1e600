import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { importRecords } from './import';

const root = mkdtempSync(join(tmpdir(), 'faultline-test-'));
afterAll(() => rmSync(root, { recursive: true }));

async function imported(files: string | Buffer, lines?: string) {
  const folder = mkdtempSync(join(root, 'set-'));
  for (const level of ['File-level', 'Line-level']) mkdirSync(join(folder, level));
  writeFileSync(join(folder, 'File-level/log4j2-2.0-beta_ground-truth-files_dataset.csv'), files);
  const release = lines ? 'log4j2-2.0-beta' : 'other-1';
  writeFileSync(join(folder, `Line-level/${release}_defective_lines_dataset.csv`), lines ?? '');
  const [records, counts] = [[], { kept: 0, dropped: {} }];
  for await (const { file } of importRecords(folder, undefined, counts)) records.push(file);
  return { records, dropped: counts.dropped };
}

const SOURCE = 'class A {\n  String s = f("",\n"a", "b"\n  );\n}\n';
const PROPER = `File,Bug,SRC\nA.java,True,"${SOURCE.replaceAll('"', '""')}"\nB.java,False,class B {}\n`;
const LINES = 'File,Line_number,SRC\nA.java,3,"""a"", ""b"""\nA.java,2,x\nA.java,2,x\n';

it.each([
  ['proper CSV', PROPER, LINES],
  [
    'rearranged in a spreadsheet',
    PROPER,
    'Our lines\nSRC;Line_number;File\nx;3;A.java\n  \n;;\nx;2;A.java\n',
  ],
  ['UTF-16 with CRLF', Buffer.from(`\uFEFF${PROPER.replaceAll('\n', '\r\n')}`, 'utf16le'), LINES],
  [
    'quotes left as they are',
    `File,Bug,SRC\nA.java,true,"${SOURCE}"\nB.java,false,"class B {}"\n`,
    'File,Line_number,SRC\nA.java,3,"a", "b"\nA.java,2,String s = f("",\n',
  ],
])('joins the two tables: %s', async (_, files, lines) => {
  expect((await imported(files, lines)).records).toMatchObject([
    { id: 'log4j2-2.0-beta/A.java', project: 'log4j2', path: 'A.java', source: SOURCE, buggyLines: [2, 3] },
    { path: 'B.java', source: 'class B {}', buggyLines: [] },
  ]);
});

it('follows a line number that does not count lone carriage returns', async () => {
  const { records } = await imported(
    'File,Bug,SRC\nA.java,True,"a\rb\nc"\n',
    'File,Line_number,SRC\nA.java,2,c\n',
  );
  expect(records).toMatchObject([{ source: 'a\nb\nc', buggyLines: [3] }]);
});

it('counts each file that it cannot label', async () => {
  const files = 'File,Bug,SRC\nA.java,True,a\nB.java,True,b\n';
  expect(await imported(files, 'File,Line_number,SRC\nB.java,9,b\nC.java,1,c\n')).toEqual({
    records: [],
    dropped: {
      'buggy, but no line is named': 1,
      'a buggy line is past the end': 1,
      'not in the File-level table': 1,
    },
  });
});

it('refuses a table that is cut short, or alone', async () => {
  await expect(imported(PROPER.slice(0, 45), LINES)).rejects.toThrow(/files_dataset.csv: broken CSV/);
  await expect(imported(PROPER)).rejects.toThrow(/Line-level: has no table to go with .*log4j2/);
});
