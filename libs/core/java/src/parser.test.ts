import fc from 'fast-check';
import { expect, it } from 'vitest';
import { JavaParser } from './parser';

const parser = await JavaParser.load();
const scored = (source: string) =>
  parser
    .parseFile(source)
    .functions.flatMap(({ lines }) =>
      lines.filter((line) => line.scored).map((line) => `${line.number} ${line.functionName}`),
    );

/** A comment at the end of a line names the function that the line must be scored in. */
const MODERN = `package p;
sealed interface Shape permits Box { int area(); default int twice() { return 2 * area(); } } // twice
record Box(int w, int h) implements Shape {
  Box {
    if (w < 0) throw new IllegalArgumentException(); // Box
  }
  static int count = 0;
  static {
    count = 1; // <static initializer>
  }
  static Runnable task = () ->
    System.out.println(count); // <lambda>
  public int area(
  ) {
    Object o = new Object() { // area
      public String toString() { // toString
        return "é😀"; // toString
      }
    };
    try {
      return switch (o) { // area
        case Box(int a, int b) when a > b -> a; // area
        default -> 0; // area
      };
    } finally {
    }
  }
}
class Plain {
  {
    System.gc(); // <initializer>
  }
}`;

it('finds the lines of code in every kind of function, to Java 21', () => {
  const expected = MODERN.split('\n').flatMap((line, index) =>
    line.includes('// ') ? [`${index + 1} ${line.split('// ')[1]}`] : [],
  );
  expect(parser.parseFile(MODERN).warnings).toEqual([]);
  for (const ending of ['\n', '\r\n', '\r'])
    expect(scored(MODERN.replaceAll('\n', ending))).toEqual(expected);
});

it('scores a snippet that has no class', () => {
  expect(scored('int x = 1;\nuse(x);')).toEqual(['1 <top level>', '2 <top level>']);
});

it('recovers functions from a file that does not parse', () => {
  const source = 'class A {\n void f() {\n  a(;\n }\n <<<<<<< HEAD\n void g() throws E {\n  b();\n';
  expect(scored(source)).toEqual(expect.arrayContaining(['3 f', '7 g']));
  expect(parser.parseFile(source).warnings[0]).toMatch(/syntax error near line \d/);
});

it("names each token's place in the syntax tree, in a row as in a file", () => {
  const row = parser.parseRow(
    { contextBefore: 'A() { s("😀");', instance: 'x = a < b;', contextAfter: '}' },
    true,
  );
  const roleOf = (text: string) => row.roles[row.tokens.findIndex((token) => token.text === text)];
  expect(['x', 'a', '<'].map(roleOf)).toEqual([
    'assignment_expression.left',
    'binary_expression.left',
    'binary_expression.operator',
  ]);
});

it("keeps a row's line whatever its context leaves open", () => {
  const { tokens, functions } = parser.parseRow({
    contextBefore: 'a(); /* open',
    instance: 'b();',
    contextAfter: 'close */ c();',
  });
  const [{ from, to }] = functions[0].lines.filter((line) => line.scored);
  expect(tokens.slice(from, to).map(({ text }) => text)).toEqual(['b', '(', ')', ';']);
});

it('gives ordered, separate lines for any damaged file', () => {
  const position = fc.nat(MODERN.length);
  fc.assert(
    fc.property(position, position, fc.constantFrom('', '{', '}', '"', '/*', ')'), (from, to, junk) => {
      const { functions, tokens, roles } = parser.parseFile(
        MODERN.slice(0, from) + junk + MODERN.slice(to),
        true,
      );
      const bounds = functions.flatMap(({ lines }) => lines.flatMap((line) => [line.from, line.to]));
      expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
      expect(roles).toHaveLength(tokens.length);
    }),
    { seed: 2, numRuns: 200 },
  );
});

it('gives the same roles whatever comments and white space lie between the tokens', () => {
  const plain = parser.parseFile(MODERN, true);
  const gap = fc.constantFrom(' ', '\n\t', '/* } */', ' // "\n', '/** é😀\n */');
  fc.assert(
    fc.property(fc.array(gap, { minLength: 1, maxLength: 7 }), (gaps) => {
      const source = plain.tokens.map(({ text }, index) => text + gaps[index % gaps.length]).join('');
      const { roles, parentRoles, warnings } = parser.parseFile(source, true);
      expect([roles, parentRoles, warnings]).toEqual([plain.roles, plain.parentRoles, []]);
    }),
    { seed: 1, numRuns: 30 },
  );
  // A row is parsed as it is written, comments and all.
  const method = 'int f(int a) { /* c */ return a /* d */ - -a; // e\n }';
  expect(parser.parseFile(`class A { ${method} }`, true).roles.slice(3, -1)).toEqual(
    parser.parseRow({ contextBefore: '', instance: method, contextAfter: '' }, true).roles,
  );
});

it.each(['/* open', '/*/'])('warns of the comment %s, which is never closed', (comment) => {
  expect(parser.parseFile(`class A {\n int f() {\n return 1; ${comment}\n }\n}`).warnings).toEqual([
    expect.stringMatching(/syntax error near line \d/),
  ]);
});
