import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { splitLines } from '@faultline/java';
import { patchOf } from '@faultline/reports';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { EditableFile } from './editable-file';
import { withLine } from './line-bytes';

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
  const editOf = ({ source }: EditableFile) => ({
    line: 2,
    text: splitLines(source)[1].replace('x + 1', 'x >> 1'),
  });

  it('keeps every other byte when it is written', async () => {
    const file = await EditableFile.read(saved(form('+')));
    await file.apply(editOf(file));
    expect(readFileSync(file.path)).toEqual(form('>>'));
  });

  it('gives a patch that git applies to the same effect', async () => {
    const { folder, git, commit } = createRepository();
    const name = 'my src/Größe "1".java';
    commit('first', { [name]: form('+') });
    const file = await EditableFile.read(join(folder, name));
    writeTree(folder, { 'fix.patch': patchOf(name, file.bytes, await file.edited(editOf(file))) });
    git('apply', 'fix.patch');
    expect(readFileSync(file.path)).toEqual(form('>>'));
  });
});

it('replaces any line of any text, and nothing else', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', 'é', '😀', '\u0a0d'), minLength: 1 });
  const lines = fc.array(fc.tuple(text, fc.constantFrom('\n', '\r', '\r\n')), { minLength: 1 });
  fc.assert(
    fc.property(lines, fc.nat(), text, fc.constantFrom('utf-8', 'utf-16be'), (old, at, next, encoding) => {
      const bytesOf = (all: string[][]) => iconv.encode(all.flat().join(''), encoding, { addBOM: true });
      const index = at % old.length;
      expect(withLine(bytesOf(old), encoding, { line: index + 1, text: next })).toEqual(
        bytesOf(old.with(index, [next, old[index][1]])),
      );
    }),
  );
});

it('escapes a character that the code page lacks', () => {
  const edited = withLine(Buffer.from('f("\xe9");', 'latin1'), 'windows-1252', { line: 1, text: 'f("éж");' });
  expect(edited.toString('latin1')).toBe('f("\xe9\\u0436");');
});

it('reads a code page that it is told', async () => {
  const path = saved(FORMS['Windows-1251']('+'));
  expect((await EditableFile.read(path, 'windows-1251')).source).toContain('размер');
  await expect(EditableFile.read(path, 'klingon')).rejects.toThrow('A.java: unknown encoding klingon');
});

it('writes through a link, keeps the mode, and leaves no draft', async () => {
  const path = saved('a\n');
  chmodSync(path, 0o750);
  symlinkSync(path, `${path}.link`);
  await (await EditableFile.read(`${path}.link`)).apply({ line: 1, text: 'b' });
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['b\n', 0o750]);
  expect(lstatSync(`${path}.link`).isSymbolicLink()).toBe(true);
  expect(readdirSync(join(path, '..'))).toHaveLength(2);
});

it('refuses to write over a change that was made meanwhile', async () => {
  const file = await EditableFile.read(saved('a\n'));
  writeFileSync(file.path, 'c\n');
  await expect(file.apply({ line: 1, text: 'b' })).rejects.toThrow('has changed since it was read');
  expect(readFileSync(file.path, 'utf8')).toBe('c\n');
});
