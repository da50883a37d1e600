/** What a system gave, and what it should have given. */
export interface Pair<Content = string> {
  candidate: Content;
  reference: Content;
}

/** How many n-grams of one length matched, and out of how many. */
export interface Tally {
  matched: number;
  total: number;
}

export const ORDERS = [1, 2, 3, 4];

export function countsOf(items: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** Splits where Python does, which is not quite at JavaScript's `\s`. */
export const wordsOf = (text: string): string[] =>
  // eslint-disable-next-line no-control-regex -- Python counts the four separator controls as space
  text.match(/[^\p{White_Space}\x1c-\x1f]+/gu) ?? [];

function ngramsOf(words: string[], order: number): Map<string, number> {
  return countsOf(words.slice(order - 1).map((_, start) => words.slice(start, start + order).join(' ')));
}

/** The n-grams of `counted`, each of which matches no more often than `other` has it. */
export function overlap(
  counted: string[],
  other: string[],
  order: number,
  weightOf: (ngram: string) => number = () => 1,
): Tally {
  const available = ngramsOf(other, order);
  const tally = { matched: 0, total: 0 };
  for (const [ngram, count] of ngramsOf(counted, order)) {
    tally.matched += weightOf(ngram) * Math.min(count, available.get(ngram) ?? 0);
    tally.total += weightOf(ngram) * count;
  }
  return tally;
}

export const sumOf = (tallies: Tally[]): Tally => ({
  matched: tallies.reduce((sum, { matched }) => sum + matched, 0),
  total: tallies.reduce((sum, { total }) => sum + total, 0),
});

export const lengthOf = (pairs: Pair<string[]>[], side: keyof Pair): number =>
  pairs.reduce((sum, pair) => sum + pair[side].length, 0);

export const brevityPenalty = (candidateLength: number, referenceLength: number): number =>
  candidateLength >= referenceLength ? 1 : Math.exp(1 - referenceLength / candidateLength);

export const geometricMean = (values: number[]): number =>
  values.reduce((product, value) => product * value, 1) ** (1 / values.length);
