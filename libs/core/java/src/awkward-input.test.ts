import { expect, it } from 'vitest';
import { JavaParser } from './parser';

const parser = await JavaParser.load();
const method = (body, name = 'f') => `class A {\nvoid ${name}() {\n${body}\n}\n}`;

it('does not let open type arguments exhaust the parser, in a file or a row', () => {
  const chain = 'a<'.repeat(20_000);
  const { functions, warnings } = parser.parseFile(method(chain), true);
  expect(functions.map(({ name }) => name)).toEqual(['f']);
  expect(warnings).toEqual([expect.stringContaining('more than 100 "<" are open at line 3')]);
  const row = { contextBefore: 'void f() {', instance: chain, contextAfter: '}' };
  expect(parser.parseRow(row, true).tokens.length).toBe(40_006);
});

it('gives up on comments that are never closed, and parses the next file', () => {
  expect(parser.parseFile(method(`x++;\n${'/* '.repeat(20_000)}`))).toMatchObject({
    functions: [{ name: 'f' }],
    warnings: ['syntax error: only what could be recovered was scored'],
  });
  expect(parser.parseFile(method('x++;')).warnings).toEqual([]);
});

it.each([3000, 30_000])('survives %i syntax errors, and parses the next file as before', (count) => {
  const before = parser.parseFile(method('x = y + 1;'), true);
  expect(parser.parseFile(method('x=;\n'.repeat(count)))).toMatchObject({
    functions: [{ name: 'f' }],
    warnings: [expect.stringContaining('syntax error')],
  });
  expect(parser.parseFile(method('x = y + 1;'), true)).toEqual(before);
});

it.each(['if (a < b) c();', 'x = a < b;', 'List<Map<A, B>> x;'])('parses any number of %s', (code) => {
  expect(parser.parseFile(method(code.repeat(300))).warnings).toEqual([]);
  expect(parser.parseFile(method(`x = ${'a < b && '.repeat(300)} c;`)).warnings).toEqual([]);
});

it.each([
  ['x = ', '(', '1', ')', ';'],
  ['', '{', 'x++;', '}', ''],
  ['x = ', 'a -> ', 'b', '', ';'],
])('parses deep nesting: %s%s%s%s', (before, open, inside, close, after) => {
  const body = before + open.repeat(20_000) + inside + close.repeat(20_000) + after;
  expect(parser.parseFile(method(body), true)).toMatchObject({ functions: [{ name: 'f' }], warnings: [] });
});

it('names each line after the innermost method around it', () => {
  const body = 'new A() {\nvoid g() {\nnew A() {\nvoid h() {}\n};\n}\n};';
  const [{ lines }] = parser.parseFile(method(body)).functions;
  expect(lines.map(({ functionName }) => functionName).join('')).toBe('ffgghggff');
});

it('shortens a name that every line would repeat', () => {
  const [{ name }] = parser.parseFile(method('x++;', 'n'.repeat(100_000))).functions;
  expect(name).toBe(`${'n'.repeat(250)}…`);
});
