import fc from 'fast-check';
import { expect, it } from 'vitest';
import { abstractToken, endOf, lex } from './lexer';

const tokensOf = (text: string) => lex(text).map(abstractToken).join(' ');

it.each([
  ['a >= b >>>= c -> d::e ...', 'a >= b >>>= c -> d :: e ...'],
  ['42 42L 0x2A 4.2 .5 1e3 0b11 017 1_000 0x1.8p1 2f', Array(11).fill('$NUMBER$').join(' ')],
  ['0 1 0L 1L 0.0 1f 0x0 0x1 0x1f 0x1d', '0 1 0 1 0 1 0 1 $NUMBER$ $NUMBER$'],
  ['"a\\"b" \'\\\'\' "\\\\" x', '$STRING$ $STRING$ $STRING$ x'],
  ['s = """\n a "quoted" \\""" // text\n """;', 's = $STRING$ ;'],
  ['a /* b */ c // d\ne /*/ f */ g', 'a c e g'],
  ['"http://x" /* " */ y', '$STRING$ y'],
  ['a /* never closed\nb();', 'a b ( ) ;'],
  ['a "never closed\nb', 'a $STRING$ b'],
  ['""");\nb', '$STRING$ ) ; b'],
  ['open("C:\\users\\new") // C:\\users', 'open ( $STRING$ )'],
  ['\uFEFFreturn 0', 'return 0'],
  ['größe\u00a0= 名前 + \\u0041b # 😀', 'größe = 名前 + Ab # 😀'],
])('lexes %j', (text, expected) => {
  expect(tokensOf(text)).toBe(expected);
});

const javaLike = fc
  .array(
    fc.oneof(
      fc.constantFrom(...'"\'\\/*\n\r .0xe_>=', '"""', '/*', '*/', '\\u', 'if', '\r\n'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
    { maxLength: 40 },
  )
  .map((parts) => parts.join(''));

it('accounts for every character of any text, on the right line', () => {
  fc.assert(
    fc.property(javaLike, (text) => {
      let end = 0;
      for (const token of [...lex(text, true), { start: text.length, text: '', line: undefined }]) {
        expect(token.start).toBeGreaterThanOrEqual(end);
        // eslint-disable-next-line no-control-regex
        expect(text.slice(end, token.start)).toMatch(/^[\x00-\x20\s\p{Cf}]*$/u);
        if (!('end' in token)) expect(text.startsWith(token.text, token.start)).toBe(true);
        if (token.line) expect(token.line).toBe(text.slice(0, token.start).split(/\r\n|\r|\n/).length);
        end = endOf(token);
      }
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) },
  );
});
