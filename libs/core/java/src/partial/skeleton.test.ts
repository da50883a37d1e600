import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lex } from '../lexer';
import { JavaParser } from '../parser';
import { skeletonOf } from './skeleton';

const parser = await JavaParser.load();
const STATEMENTS = [
  'a = f(b, c);',
  'if (a) b(); else c();',
  'do { a++; } while (a < 3);',
  'try { a(); } catch (E e) { b(); } finally { c(); }',
  'for (int i = 0, j = 1; i < j; i++) { a(() -> { b(); }, 2); }',
  `int[][] t = { ${'{ 1, 2 }, '.repeat(60)} };`,
  `g(${'x.y(1, 2), '.repeat(40)} z);`,
];

it('stays short, and parses wherever it is cut', () => {
  const body = fc.array(fc.constantFrom(...STATEMENTS), { minLength: 200, maxLength: 300 });
  const property = fc.property(body, fc.nat(), (statements, pick) => {
    const texts = lex(`class A { void f() { ${statements.join(' ')} } }`).map(({ text }) => text);
    const cut = pick % texts.length;
    const kept = [...skeletonOf(texts.slice(0, cut), texts[cut]), ...skeletonOf(texts.slice(cut))];
    expect(kept.length).toBeLessThan(texts.length / 10);
    expect(parser.accepts(lex(kept.join(' ')))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
