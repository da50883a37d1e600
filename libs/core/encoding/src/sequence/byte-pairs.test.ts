import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createSplitter, learnMerges } from './byte-pairs';
import { JOINER } from './pair-counts';

/** The algorithm as the paper has it: count everything again after each merge. */
function plainly(counts, limit) {
  const words = counts.map(([word, count]) => ({ pieces: [...` ${word}`], count }));
  const merges = [];
  while (merges.length < limit) {
    const pairs = new Map();
    for (const { pieces, count } of words)
      for (const pair of pieces.slice(1).map((piece, at) => pieces[at] + JOINER + piece))
        pairs.set(pair, (pairs.get(pair) ?? 0) + count);
    const [best] = [...pairs].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
    if (!best || best[1] < 2) break;
    merges.push(best[0]);
    for (const { pieces } of words)
      for (let at = 0; at + 1 < pieces.length; at++)
        if (pieces[at] + JOINER + pieces[at + 1] === best[0])
          pieces.splice(at, 2, pieces[at] + pieces[at + 1]);
  }
  return { merges, pieces: words.map(({ pieces }) => pieces) };
}

it('learns and applies the merges that the plain algorithm does', () => {
  const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 20, size: 'max' });
  fc.assert(
    fc.property(fc.array(fc.tuple(word, fc.integer({ min: 1, max: 4 }))), (counts) => {
      const { merges, pieces } = plainly(counts, 30);
      expect(learnMerges(counts, 30)).toEqual(merges);
      expect(counts.map(([text]) => createSplitter(merges)(text))).toEqual(pieces);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('leaves a very long word in bytes, and learns nothing from it', () => {
  const long = 'ab'.repeat(100_000);
  expect(learnMerges([[long, 5]], 100)).toEqual([]);
  expect(createSplitter([`a${JOINER}b`])(long).length).toBe(long.length + 1);
});
