import fc from 'fast-check';
import { expect, it } from 'vitest';
import { endOf, lex } from './lexer';
import { JavaParser } from './parser';

// javac 25, with previews enabled, compiles the valid samples and rejects the broken ones.
const parser = await JavaParser.load();
const inMethod = (
  code,
) => `@java.lang.annotation.Target(java.lang.annotation.ElementType.TYPE_USE) @interface T { int value() default 0; }
class A implements AutoCloseable { record P(int x, int y) {} record E() {} record Box<X>(X x) {} class Inner {}
public void close() {} void run(Object o, int n, boolean b) {
${code}\n}}`;
const scored = ({ functions }) =>
  functions.flatMap(({ lines }) => lines.filter((line) => line.scored).map(({ number }) => number));
const BROKEN = '\nclass Broken { int f() { return 1 + ; } }';

const STATEMENTS = [
  'if (o instanceof A.P(int x, int y)) n++;',
  'if (o instanceof A.Box<?>(A.P(var x, _))) n++;',
  'if (o instanceof A.Box<?>(A.Box<?>(A.E()))) n++;',
  'if (o instanceof P(final int x, @T int _) && x > 0) n++;',
  'if (o instanceof final @T String s) n++;',
  'if (o instanceof @T final String s) n++;',
  'if (o instanceof @T String) n++;',
  'if (o instanceof String @T [] s) n++;',
  'if (o instanceof java.util.@T List<@T ?> s) n++;',
  'if (n instanceof byte c) n++;',
  'switch (o) { case A.P(int x, _) when b -> n++; default -> n--; }',
  'switch (o) { case A.P(int x, _) when (b) -> n++; default -> n--; }',
  'switch (o) { case final String s when b && !b -> n++; case null, default -> n--; }',
  'switch (o) { case @T(1) String s: n++; break; default: }',
  'switch (o) { case String _, Integer _, A.P(_, _), A.E() when b -> n++; default -> {} }',
  'switch (o) { case final String _, int[] _ -> n++; default -> {} }',
  'switch (o) { case String when when when.isEmpty() -> n++; default -> {} }',
  'switch (o) { case Box<?>(java.util.Map<?, ? extends Object> m) -> n++; default -> {} }',
  'n = switch (n) { case int i when i > 0 -> 1; case int _ -> 0; };',
  'try (var _ = this) { int _ = 1; for (var _ : new int[0]) n++; } catch (Exception _) {}',
  'try (this) { n++; }',
  'java.util.function.IntBinaryOperator f = (_, _) -> 1, g = (int _, int _) -> 2;',
  'try { n++; } catch (@T Error | @T RuntimeException e) {}',
  'try { n++; } catch (Error | java.lang.@T RuntimeException e) {}',
  'String @T [] @T [] s = new @T String @T [1] @T [], t @T [] = null;',
  'o = (@T String & @T Comparable<@T String>) o;',
  'o = (Runnable & java.io.Serializable) (Runnable) o;',
  'java.util.function.Supplier<Object> s = @T Object::new;',
  'java.util.function.IntFunction<int[]> s = int @T []::new;',
  'java.util.function.Supplier<String> s = A.super::toString;',
  'o = this.new @T Inner();',
  'class L { void f(@T L this, String @T(1) ... s) {} void g(int @T [] @T ... s) {} }',
  'class L { <@T X extends @T Object> @T X f() throws @T Error { return null; } }',
  'class L { L(int i) { if (i < 0) { i++; } super(); } L() throws Error { int i; this(1); } }',
  'class L { <X> L(X x) {} @Deprecated L() { int i; <String>this(""); } }',
  'class L extends Inner { L(A a) { a.hashCode(); a.super(); } }',
  'n = 1__0 + 0_7 + 0b1__0 + 0x1__f + (int) (09.5 + 09f + 1e01 + 0x1p01 + 0x.8p1);',
  'int €, £1, a‿b, 𝒳;',
  'record: for (;;) { open: for (;;) break record; }',
  'int module = 1, sealed = 2, yield = 3, when = 4; yield++; sealed++; module = when;',
  '(n) = 1;',
  '\\u0069f (b) r\\uuu0065turn;',
  'n \\u002b\\u003d \\u0031\\u0030\\u003b',
  'o = \\u0022a\\u0022 + "\\u005c"" + \'\\u005c\'\' + "\\u005c\\u005c" + \'\\u0000\';',
  'o = "\\uu0041" + "\\\\u000a" + "\\\\\\u0041";',
  '// a \\u000a n++;',
  '// a \\u000d n++;',
  '/* a \\u002a/ n++; /\\u002a b */',
  "n++; \\u002f\\u002f it's a comment",
  "n++; // \\\\u000a it's a comment",
  'int \\ud835\\udcb3 = 1, a\\u200bb = 2, c\\u0000d = ab + 1; n = cd;',
  'o = \\u0022""\\u000a text""\\u0022;',
  'n\\u000c++;',
];

it.each(STATEMENTS)('reads %s', (code) => {
  const unit = parser.parseFile(inMethod(code), true);
  expect(unit.warnings).toEqual([]);
  expect(unit.functions.at(-1).name).toBe('run');
  expect(scored(unit)).toContain(4);
  expect(unit.roles).not.toContain('');
  expect(parser.parseFile(inMethod(code) + BROKEN).warnings).toEqual([
    expect.stringContaining('near line 6'),
  ]);
});

it.each([
  'import module java.base; import module java.sql; class A { void f() { f(); } }',
  'import module java.base; final int n = 1; <T> T id(T t) { return t; } record R() {} void main() { IO.println(n); }',
  'String[] names = {}; private static int twice(int @T ... n) { return 2; } @java.lang.annotation.Target(java.lang.annotation.ElementType.TYPE_USE) @interface T {} void main() {}',
  '@ interface A { record R(int x) { public R { x++; } } int record(); }',
  'sealed interface A permits B {} non-sealed class B implements A { B() { int i; super(); } }',
  'enum A { sealed, open; A() { int i = 0; this(i); } A(int i) {} }',
  'class module { module open; module f(module with) { module record = with; return record; } }',
])('reads the file %s', (source) => {
  const unit = parser.parseFile(source);
  expect(unit.warnings).toEqual([]);
  expect(scored(unit)).toContain(1);
});

it.each([
  'if (o instanceof A.P(int x,)) n++;',
  'if (o instanceof A.P(int x int y)) n++;',
  'if (o instanceof final A.P(int x, int y)) n++;',
  'switch (o) { case String _, -> n++; default -> {} }',
  'switch (o) { case @T(1 +) String s -> n++; default -> {} }',
  'class L { void f(String @T(,) ... s) {} }',
  'class L { void f() { int i; super(); } }',
  'class L { L() { int i; super(); super(); } }',
  'class L { L() { int i; super(1 +); } }',
  'n = 1 | @T n;',
  'n = 1_;',
  'o = "a\\u000ab";',
  "o = '\\u000a';",
  'n = \\\\u0031;',
  '// a \\u000a it is no comment',
  'if (o instanceof A.P(int x, _)) n = 1 + ;',
])('warns of %s', (code) => {
  expect(parser.parseFile(inMethod(code)).warnings).toEqual([expect.stringContaining('near line 4')]);
});

it('passes over form feeds and a final Ctrl-Z', () => {
  for (const end of ['\x1a', '\\u001a'])
    expect(parser.parseFile(inMethod('\fn++;') + end).warnings).toEqual([]);
});

it('reads escaped code as it reads plain code, at the places where it was saved', () => {
  const plainSamples = STATEMENTS.filter((code) => !code.includes('\\'));
  const read = ({ tokens, roles, parentRoles, functions, warnings }) => ({
    tokens: tokens.map(({ kind, text, line }) => [kind, text, line]),
    roles,
    parentRoles,
    functions,
    warnings,
  });
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const unescape = (text) => JSON.parse(`"${text.replaceAll('"', '\\"')}"`);
  fc.assert(
    fc.property(fc.constantFrom(...plainSamples), fc.integer({ min: 1, max: 9 }), (code, step) => {
      const plain = inMethod(code);
      const source = plain.replace(/./g, (unit, at) => (at % step === 0 ? escape(unit) : unit));
      const unit = parser.parseFile(source, true);
      expect(read(unit)).toEqual(read(parser.parseFile(plain, true)));
      for (const token of unit.tokens)
        expect(unescape(source.slice(token.start, endOf(token)))).toBe(token.text);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('leaves escapes as written where all lie inside literals and comments', () => {
  expect(lex('"\\u00e9" // \\u00e9', true).map(({ text }) => text)).toEqual(['"\\u00e9"', '// \\u00e9']);
});

it('gives a row the roles that its code has in a file', () => {
  const row = {
    contextBefore: 'A(Object o) {',
    instance: 'if (o instanceof A.P(_, _)) f();',
    contextAfter: 'super(); }',
  };
  const inFile = parser.parseFile(`class A { ${Object.values(row).join('\n')} }`, true);
  expect(parser.parseRow(row, true).roles).toEqual(inFile.roles.slice(3, -1));
});
