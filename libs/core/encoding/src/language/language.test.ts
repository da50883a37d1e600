import { Random } from '@faultline/random';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { learnPieces, Pieces } from './pieces';
import { countWordNgrams, WordNgrams } from './word-ngrams';

it('spells any token so that its last piece, and no other, ends it', () => {
  const words = ['getName', 'setName', 'name', '"a b"', 'größe'].map((word) => [word, 5] as [string, number]);
  const pieces = new Pieces(learnPieces(words, 30));
  expect(pieces.idsOf('getName')).toHaveLength(1);
  const tokens = fc.string({ unit: fc.constantFrom(...'getName "ö字😀'), minLength: 1, maxLength: 120 });
  const property = fc.property(tokens, (token) => {
    const ids = pieces.idsOf(token);
    expect(pieces.textOf(ids)).toBe(token);
    expect(ids.map((id) => pieces.endsToken(id))).toEqual(ids.map((_, at) => at === ids.length - 1));
  });
  fc.assert(property, { seed: 1 });
});

it('gives the n-gram probabilities that counting by hand does', () => {
  const random = new Random('words');
  const text = Array.from({ length: 400 }, () => 1 + random.below(3));
  const ngrams = new WordNgrams(countWordNgrams(Uint16Array.from(text), new Uint8Array(400), 1), 5);
  // The text is followed by unknown words.
  const countOf = (gram: number[]) =>
    text.filter((_, from) => gram.every((word, at) => (text[from + at] ?? 0) === word)).length;
  const chanceOf = (word: number, context: number[]): number => {
    const shorter = context.length > 0 ? chanceOf(word, context.slice(1)) : 1 / 5;
    if (countOf(context) === 0) return shorter;
    const kinds = [0, 1, 2, 3].filter((next) => countOf([...context, next]) > 0).length;
    return (Math.max(0, countOf([...context, word]) - 0.75) + 0.75 * kinds * shorter) / countOf(context);
  };
  for (const context of [[], [2], [1, 3, 2, 2], [4, 1]]) {
    const expected = [0, 1, 2, 3, 4].map((word) => expect.closeTo(chanceOf(word, context), 9));
    expect([...ngrams.after(context)]).toEqual(expected);
  }
});

it('forgets what only one project writes', () => {
  const [text, projects] = [Uint16Array.of(1, 2, 1, 3, 3, 3), Uint8Array.of(0, 0, 1, 1, 1, 1)];
  const [, common, ...others] = new WordNgrams(countWordNgrams(text, projects, 2), 4).after([]);
  expect(common).toBeGreaterThan(others[1]);
  expect(others[0]).toBe(others[1]);
});
