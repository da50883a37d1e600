import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { JavaParser } from '../parser';
import { structureOf } from './structure';

const parser = await JavaParser.load();
const read = (source) => structureOf(parser.parseFile(source));

const CART = read(`class Cart extends Base {
  static final int LIMIT = 10, SPARE[] = {
    1, 2 };
  private java.util.Map<String, ? extends int[]> items;
  Cart() { super(1); }
  @Override public List<String> total(final int[] prices, String... labels) {
    if (prices.length > LIMIT
        && ready()) {
      // nothing yet
      run(item -> {
        return item;
      });
    } else if (labels == null) return null;
    for (int i = 0; i < 3; i++)
      switch (i) { case 0: log("""
        text"""); }
    return switch (LIMIT) { default -> null; };
  }
}`);

describe('statements', () => {
  it.each([
    [7, 'if', 7, 13, 'block'],
    [8, 'if', 7, 13, 'block'],
    [9, 'block', 8, 13, undefined],
    [10, 'expression', 10, 12, 'block'],
    [11, 'return', 11, 11, 'block'],
    [12, 'expression', 10, 12, 'block'],
    [13, 'if', 13, 13, undefined],
    [14, 'for', 14, 16, 'block'],
    [15, 'switch', 15, 16, undefined],
    [16, 'expression', 15, 16, 'case'],
    [17, 'return', 17, 17, 'block'],
  ])('line %i is in a %s from line %i to %i, listed in %s', (line, ...expected) => {
    const { kind, firstLine, lastLine, block } = CART.statementAt({ line });
    expect([kind, firstLine, lastLine, block?.kind]).toEqual(expected);
  });

  it('have their conditions, values and neighbours', () => {
    const [branch, jump] = CART.statementsOn(13);
    expect(CART.textOf(branch.condition)).toBe('labels == null');
    expect(CART.textOf(jump.expression)).toBe('null');
    expect(CART.textOf(CART.statementAt({ line: 14 }).condition)).toBe('i < 3');
    expect(CART.statementAt({ offset: jump.start + 2 })).toBe(jump);
    expect(CART.statementAt({ offset: jump.start - 1 })).toBe(branch);
    expect(branch.parent.block.children.map(({ kind }) => kind)).toEqual(['if', 'for', 'return']);
    expect(CART.statementsOn(5).map(({ kind }) => kind)).toEqual(['block', 'constructor-call']);
    expect(CART.statementAt({ line: 4 })).toBeUndefined();
    expect(CART.statementAt({ line: 99 })).toBeUndefined();
  });
});

it('gives the function and class around a line', () => {
  const method = CART.methodAt({ line: 11 });
  expect(method).toMatchObject({ name: 'total', modifiers: ['public'], firstLine: 6, lastLine: 18 });
  expect(method.returnType).toMatchObject({ text: 'List<String>', simpleName: 'List' });
  expect(method.parameters.map(({ name, type }) => `${type.text} ${name}`)).toEqual([
    'int[] prices',
    'String[] labels',
  ]);
  expect(CART.functionAt({ line: 11 })).toMatchObject({ kind: 'lambda', parameters: [{ name: 'item' }] });
  expect(CART.functionAt({ line: 11 }).outer).toBe(method);
  expect(CART.typeAt({ line: 11 })).toMatchObject({ name: 'Cart', superclass: ['Base'] });
  expect(CART.functionAt({ line: 4 })).toBeUndefined();
});

it('gives fields with the lines of their initializers', () => {
  expect(
    CART.fields.map(({ name, type, isStatic, initializer }) => [
      name,
      type.text,
      isStatic,
      initializer?.firstLine,
      initializer?.lastLine,
    ]),
  ).toEqual([
    ['LIMIT', 'int', true, 2, 2],
    ['SPARE', 'int[]', true, 2, 3],
    ['items', 'java.util.Map<String, ? extends int[]>', false, undefined, undefined],
  ]);
});

describe('variables in scope', () => {
  const at = (source) =>
    read(source)
      .variablesAt({ offset: source.indexOf('HERE') })
      .map(({ name, type }) => `${name}:${type?.text ?? ''}`)
      .join(' ');

  it.each([
    ['int a = 1, b[]; { int c; } g(HERE); int d;', 'b:int[] a:int'],
    ['for (int i = 0; ; ) g(HERE);', 'i:int'],
    ['for (int i = 0; ; ) g(); g(HERE);', ''],
    ['for (var each : HERE) {}', ''],
    ['for (String each : all) g(HERE);', 'each:String'],
    ['try (In in = open()) { g(HERE); }', 'in:In'],
    ['try (In in = open()) {} catch (A | B e) { g(HERE); }', 'e:A | B'],
    ['all.map(a -> a).reduce((b, c) -> HERE);', 'c: b:'],
    ['switch (k) { case 1: int a; case 2: g(HERE); }', 'a:int'],
    ['if (o instanceof A a && HERE) {}', 'a:A'],
    ['if (o instanceof A a || HERE) {}', ''],
    ['if (o instanceof A a) {} else g(HERE);', ''],
    ['if (!(o instanceof A a) || b) return; g(HERE);', 'a:A'],
    ['if (!(o instanceof A a)) g(); g(HERE);', ''],
    ['if (o instanceof p.Point(int x, final var y)) g(HERE);', 'y:var x:int'],
    ['switch (o) { case A a -> g(); case B b when b instanceof C c -> g(HERE); }', 'c:C b:B'],
    ['int a, b; new A() { long a; void g() { h(HERE); } };', 'a:long b:int'],
    ['int a = 1; if (a <) g(); g(HERE);', 'a:int'],
  ])('in %s are %j', (body, expected) => expect(at(`class T { void f() { ${body} } }`)).toBe(expected));

  it.each([
    [
      'class A extends B { int a; void f(long a) { g(HERE); } } class B { int b; private int c; }',
      'a:long b:int',
    ],
    ['class A { int a; static int s; static void f() { g(HERE); } }', 's:int'],
    ['class A { int a; static int s; static class B { int b = HERE; } }', 'b:int s:int'],
    ['class A { int a; class B { { g(HERE); } } }', 'a:int'],
    ['record R(int x) { R { g(HERE); } }', 'x:int'],
    ['enum E { ONE(1); int n; int f() { return HERE; } }', 'ONE: n:int'],
  ])('in %s are %j', (source, expected) => expect(at(source)).toBe(expected));
});

it('takes no `return` for a type where a missing brace has left it outside its method', () => {
  const structure = read('class A { int f() { if (a) return 1; } return b; } }');
  expect(structure.isSound).toBe(false);
  expect(structure.variables).toEqual([]);
});

it('reads a row as the member that it is', () => {
  const row = parser.parseRow({ contextBefore: 'A(int a) {', instance: 'g(a);', contextAfter: '}' });
  expect(structureOf(row).methodAt({ line: 2 })).toMatchObject({ kind: 'constructor', name: 'A' });
});

it('takes empty files and very long expressions', () => {
  expect(read('').variablesAt({ line: 1 })).toEqual([]);
  const long = read(`class A { int f(int a) { return a${'\n+ a'.repeat(20_000)}; } }`);
  expect(long.statementAt({ line: 15_000 })).toMatchObject({ kind: 'return', lastLine: 20_001 });
});

describe('on the examples', () => {
  const folder = new URL('../../../../../examples/java/', import.meta.url);
  const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.java'))
    .map((path) => readFileSync(new URL(path, folder), 'utf8'));

  it('a statement that a block lists can be deleted, and the file still parses', () => {
    const property = fc.property(fc.constantFrom(...sources), fc.nat(), (source, pick) => {
      const unit = parser.parseFile(source);
      const listed = structureOf(unit).statements.filter(({ block }) => block);
      const { start, end } = listed[pick % listed.length];
      expect(unit.text[end - 1]).toMatch(/[;}]/);
      expect(parser.parseFile(unit.text.slice(0, start) + unit.text.slice(end)).warnings).toEqual([]);
    });
    fc.assert(property, { seed: 21, numRuns: 60 });
  });

  it('whatever is cut out, statements lie within their parents and variables at their names', () => {
    const property = fc.property(
      fc.constantFrom(...sources),
      fc.nat(),
      fc.nat(200),
      (source, place, length) => {
        const cut = place % source.length;
        const structure = read(source.slice(0, cut) + source.slice(cut + length));
        const strays = structure.statements.filter(
          ({ start, end, parent }) => parent && (start < parent.start || end > parent.end),
        );
        expect(strays).toEqual([]);
        for (const { name, at } of structure.variablesAt({ offset: cut }))
          expect(structure.tokens[at].text).toBe(name);
      },
    );
    fc.assert(property, { seed: 21, numRuns: 100 });
  });
});
