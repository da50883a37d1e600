import fc from 'fast-check';
import { expect, it } from 'vitest';
import { markup } from './html';
import { printable } from './text';

it('keeps any text from becoming markup, and loses none of it', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'<>&"\'#;a1 ') }), (text) => {
    const [, inside] = /^<p>([^<>"']*)<\/p>$/.exec(markup`<p>${[text]}</p>`.markup);
    expect(inside.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});

it('shows what would steer a terminal, and keeps the columns', () => {
  expect(printable('a\x1b[2J\n\u202eé\t')).toBe('a\uFFFD[2J\uFFFD\uFFFDé\t');
});
