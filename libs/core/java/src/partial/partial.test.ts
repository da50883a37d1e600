import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lex } from '../lexer';
import { JavaParser } from '../parser';
import { Declarations } from './declarations';
import { gapChecker } from './gap-checker';

const parser = await JavaParser.load();
const textsOf = (code) => lex(code).map(({ text }) => text);
const OF_OBJECT = textsOf('clone equals finalize getClass hashCode notify notifyAll toString wait');
const REST = `} Node next; Point owner() { return null; } static int count, limit; }
class Base { int id; } record Point(int x, int y) {} enum Color { RED, BLUE }
class Far extends Thread {} @Data class Bean { int a; }`;
const NODE = 'count f id limit next owner';

it.each([
  ['this.', NODE],
  ['super.', 'id'],
  ['this.next.next.', NODE],
  ['g(owner().', 'x y'],
  ['Node.', 'class count limit super this'],
  ['Color.', 'BLUE RED class valueOf values'],
  ['p.', 'x y'],
  ['Base next = null; next.', 'id'],
  ['{ Base next; } next.', NODE],
  ['for (Base next : all) { } next.', NODE],
  ['for (Base next : all) { next.', 'id'],
  ['Base a = g(1, 2), b; b.', 'id'],
  ['var v = new Base(); v.', 'id'],
  ['if (t instanceof Base b && b.', 'id'],
  ['new Point(1, 2).', 'x y'],
  ['new Base() { int z; void h() { this.', 'h id z'],
  ...['t.', 'all.', 'new Far().', 'new Bean().', 'g(next -> next.', 'g((a, next) -> next.', 'x.p.', 'p'].map(
    (code) => [code, undefined],
  ),
])('offers after %j: %s', (code, expected) => {
  const start = 'class Node<T> extends Base { void f(Point p, T t, Node[] all) {';
  for (const [before, added] of [
    [start + code, ''],
    [start, code],
  ]) {
    const rest = '}'.repeat(code.split('{').length - code.split('}').length) + REST;
    const names = new Declarations(lex(before), lex(rest)).membersAfter(textsOf(added));
    const own = names && [...names].filter((name) => !OF_OBJECT.includes(name));
    expect(own?.sort().join(' ')).toBe(expected);
  }
});

it("offers what is declared so far, and Object's methods, when nothing follows", () => {
  const names = new Declarations(lex('class A { int a; void f() { this.'), []).membersAfter([]);
  expect(names).toEqual(new Set(['a', 'f', ...OF_OBJECT]));
});

it.each([
  ['class A { void g() { 1 + ; } void f() { int x = §; } int = ; }', ['1', 'A.class'], ['', 'class', '1 +']],
  ['class A { void f() { § g();\n } /* c */ }', ['', '// c\n', 'if (a)'], ['//', '/*', 'if (a) {', '}', '"']],
  ['class A { void f() { § g(); } } }', ['if (a) {'], ['if (a {']],
  ['class A { § }', ['A() {}', 'int a;'], ['int a', 'return;']],
  ['class A { § void g() { 1 + ; } }', ['int a;'], ['int a']],
  ['class A { void f() { § a(); } b(', ['if (a) {'], ['if (a {']],
  ['class A { void f() { int x = § b + c +', ['a +', ''], ['a + *']],
  ['class A { § a(); } int b', ['void f() {'], ['void f {']],
  ['a(); int x = §; b(', ['1'], ['', 'new']],
  ['try { do { g(§); h(1, ', ['a, b', ''], ['a,']],
  ['if (§) { a(); } else', ['a'], ['']],
  ['enum E { A, §; }', ['B(1)'], ['1']],
])('checks the gap in %j', (code, good, bad) => {
  const [prefix, suffix] = code.split('§');
  expect([...good, ...bad].filter(gapChecker(parser, prefix, suffix))).toEqual(good);
});

it('takes any cut of the examples, and accepts what was written there', () => {
  const folder = new URL('../../../../../examples/java/', import.meta.url);
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /\.java$/.test(path),
  );
  const sources = paths.map((path) => readFileSync(new URL(path, folder), 'utf8'));
  const property = fc.property(fc.constantFrom(...sources), fc.nat(), fc.nat(8), (source, place, length) => {
    const tokens = lex(source);
    const from = place % tokens.length;
    const [start, end] = [tokens[from].start, tokens[from + length]?.start ?? source.length];
    for (const after of [[], tokens.slice(from + length)])
      new Declarations(tokens.slice(0, from), after).membersAfter(['.']);
    gapChecker(parser, source.slice(0, place % source.length), source.slice(end, end + 40))('x');
    expect(gapChecker(parser, source.slice(0, start), source.slice(end))(source.slice(start, end))).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 16, numRuns: 200, endOnFailure: true });
});
