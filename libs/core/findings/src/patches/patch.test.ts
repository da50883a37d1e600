import fs, {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { splitLines } from '@faultline/java';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it, vi } from 'vitest';
import { EditableFile } from './editable-file';
import { applyPatch } from './apply';
import { editedLines, replacingLine } from './edit';
import { unifiedDiff } from './unified-diff';

const saved = (content: string | Buffer) =>
  join(writeTree(temporaryFolder(), { 'A.java': content }), 'A.java');
const program = (operator: string, words = 'plain', ends = ['\n', '\n', '\n']) =>
  `class A { // ${words}${ends[0]}  int f(int x) { g("${words}"); return x ${operator} 1; } // ${words}${ends[1]}}${ends[2]}`;
const inEncoding =
  (encoding: string, words: string, addBOM = false) =>
  (operator: string) =>
    iconv.encode(program(operator, words, ['\r\n', '\r\n', '']), encoding, { addBOM });
const asBytes = (words: string) => (operator: string) => Buffer.from(program(operator, words), 'latin1');

/** Each gives the file's bytes with one operator or another. */
const FORMS: Record<string, (operator: string) => Buffer> = {
  'UTF-8': (operator) => Buffer.from(program(operator, 'größe 😀')),
  'mixed line ends': (operator) => Buffer.from(program(operator, 'a', ['\r', '\r\n', '\n'])),
  'CR alone': (operator) => Buffer.from(program(operator, 'a', ['\r', '\r', '\r'])),
  'CRLF and no final newline': inEncoding('utf-8', 'plain'),
  'UTF-8 with a mark': inEncoding('utf-8', 'größe', true),
  'UTF-16 with a mark': inEncoding('utf-16le', 'ਊ 😀 上', true),
  'UTF-16 without a mark': inEncoding('utf-16be', 'größe'),
  'UTF-32': inEncoding('utf-32le', 'größe', true),
  'Windows-1251': inEncoding('windows-1251', 'размер'),
  'Shift JIS': inEncoding('Shift_JIS', 'これは表示する能力のテストです'),
  'bytes that Windows-1252 lacks': asBytes('\x81 \x8d\xe9'),
  'UTF-8 with a stray byte': asBytes('\xc3\xa9\xc3\xa9\xc3\xa9 \xe2\x82 \xff'),
};

describe.each(Object.entries(FORMS))('%s', (_, form) => {
  const editOf = ({ source }: EditableFile) =>
    replacingLine({ line: 2, text: splitLines(source)[1].replace('x + 1', 'x >> 1') });

  it('keeps every other byte when it is written', async () => {
    const file = await EditableFile.read(saved(form('+')));
    applyPatch([file.change(editOf(file))]);
    expect(readFileSync(file.path)).toEqual(form('>>'));
  });

  it('gives a patch that git applies to the same effect', async () => {
    const { folder, git, commit } = createRepository();
    const name = 'my src/Größe "1".java';
    commit('first', { [name]: form('+') });
    const file = await EditableFile.read(join(folder, name));
    writeTree(folder, { 'fix.patch': unifiedDiff([file.change(editOf(file))], () => name) });
    git('apply', 'fix.patch');
    expect(readFileSync(file.path)).toEqual(form('>>'));
  });
});

const word = fc.string({ unit: fc.constantFrom('a', 'b', ' ', 'é', '😀', '\u0a0d'), minLength: 1 });
/** A file's lines, each of which stays, or has lines put before it, and perhaps goes. */
const editedFile = fc
  .array(fc.tuple(word, fc.array(word, { maxLength: 2 }), fc.boolean()), { minLength: 1 })
  .map((steps) => ({
    before: steps.map(([line]) => line),
    after: steps.flatMap(([line, insert, goes]) => (goes ? insert : [...insert, line])),
    edits: steps.map(([, insert, goes], index) => ({ line: index + 1, remove: Number(goes), insert })),
  }));

it('inserts, replaces and deletes any lines, and keeps the encoding and the line ends', async () => {
  const forms = fc.tuple(
    fc.constantFrom('utf-8', 'utf-16be'),
    fc.constantFrom('\n', '\r', '\r\n'),
    fc.boolean(),
  );
  await fc.assert(
    fc.asyncProperty(editedFile, forms, async ({ before, after, edits }, [encoding, end, endsInOne]) => {
      fc.pre(before.length > 1 || endsInOne);
      const textOf = (lines: string[]) => lines.join(end) + (endsInOne && lines.length > 0 ? end : '');
      const bytesOf = (lines: string[]) => iconv.encode(`\uFEFF${textOf(lines)}`, encoding);
      const file = await EditableFile.ofBytes('A.java', bytesOf(before));
      expect(file.change(...edits).after).toEqual(bytesOf(after));
      expect(editedLines(before, edits)).toEqual(after);
    }),
    { seed: 1 },
  );
});

it('prints edits to many files as one diff that git applies', async () => {
  const { folder, git, commit } = createRepository();
  const samples = fc.sample(editedFile, { seed: 2, numRuns: 60 });
  const textOf = (lines: string[], index: number) =>
    lines.join('\n') + (index % 2 && lines.length ? '\n' : '');
  commit(
    'first',
    Object.fromEntries(samples.map(({ before }, index) => [`${index}.java`, textOf(before, index)])),
  );
  const files = await Promise.all(
    samples.map((_, index) => EditableFile.read(join(folder, `${index}.java`))),
  );
  const patch = files.map((file, index) => file.change(...samples[index].edits));
  writeTree(folder, { 'fix.patch': unifiedDiff(patch, (path) => relative(folder, path)) });
  git('apply', '--index', '--whitespace=nowarn', 'fix.patch');
  expect(files.map(({ path }) => readFileSync(path, 'utf8'))).toEqual(
    samples.map(({ after }, index) => textOf(after, index)),
  );
});

it('appends to a file without a final line end', () => {
  const { after } = EditableFile.ofText('A.java', 'a\r\nb').change({ line: 3, remove: 0, insert: ['c'] });
  expect(after.toString()).toBe('a\r\nb\r\nc');
});

it('refuses edits that overlap or leave the file', () => {
  const file = EditableFile.ofText('A.java', 'a\nb\n');
  const removing = (line: number, remove: number) => ({ line, remove, insert: [] });
  expect(() => file.change(removing(1, 2), removing(2, 1))).toThrow('overlap at line 2');
  expect(() => file.change(removing(2, 2))).toThrow('past the end');
});

it('escapes a character that the code page lacks', async () => {
  const file = await EditableFile.ofBytes('A.java', Buffer.from('f("\xe9");', 'latin1'));
  const { after } = file.change(replacingLine({ line: 1, text: 'f("éж");' }));
  expect(Buffer.from(after).toString('latin1')).toBe('f("\xe9\\u0436");');
});

const changeOf = async (path: string, text: string) =>
  (await EditableFile.read(path)).change(replacingLine({ line: 1, text }));

it('reads a code page that it is told', async () => {
  const path = saved(FORMS['Windows-1251']('+'));
  expect((await EditableFile.read(path, 'windows-1251')).source).toContain('размер');
  await expect(EditableFile.read(path, 'klingon')).rejects.toThrow('A.java: unknown encoding klingon');
});

it('writes through a link, keeps the mode, and leaves no draft', async () => {
  const path = saved('a\n');
  chmodSync(path, 0o750);
  symlinkSync(path, `${path}.link`);
  applyPatch([await changeOf(`${path}.link`, 'b')]);
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['b\n', 0o750]);
  expect(lstatSync(`${path}.link`).isSymbolicLink()).toBe(true);
  expect(readdirSync(join(path, '..'))).toHaveLength(2);
});

describe('a patch of two files', () => {
  async function twoFiles() {
    const folder = writeTree(temporaryFolder(), { 'A.java': 'a\n', 'B.java': 'b\n' });
    const patch = [await changeOf(join(folder, 'A.java'), 'A'), await changeOf(join(folder, 'B.java'), 'B')];
    const contents = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
    return { patch, contents };
  }

  it('writes both', async () => {
    const { patch, contents } = await twoFiles();
    applyPatch(patch);
    expect(contents()).toEqual(['A\n', 'B\n']);
  });

  it('writes neither if one was changed meanwhile', async () => {
    const { patch, contents } = await twoFiles();
    writeFileSync(patch[1].path, 'c\n');
    expect(() => applyPatch(patch)).toThrow('B.java has changed since it was read');
    expect(contents()).toEqual(['a\n', 'c\n']);
  });

  it('takes the first back if the second cannot be written', async () => {
    const { patch, contents } = await twoFiles();
    const rename = fs.renameSync;
    const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (String(to).endsWith('B.java')) throw new Error('the disk is gone');
      rename(from, to);
    });
    expect(() => applyPatch(patch)).toThrow(/cannot write .*B\.java/);
    spy.mockRestore();
    expect(contents()).toEqual(['a\n', 'b\n']);
  });

  it('keeps another writer out between its last look and its write', async () => {
    const { patch, contents } = await twoFiles();
    const rival = [await changeOf(patch[0].path, 'rival')];
    const rename = fs.renameSync;
    const spy = vi.spyOn(fs, 'renameSync').mockImplementationOnce((from, to) => {
      expect(() => applyPatch(rival)).toThrow('is being changed by another patch');
      rename(from, to);
    });
    applyPatch(patch);
    spy.mockRestore();
    expect(contents()).toEqual(['A\n', 'B\n']);
  });
});
