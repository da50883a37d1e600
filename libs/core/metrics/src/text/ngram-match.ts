// The two parts of CodeBLEU that need no parser. Both read words between spaces, and run from 0 to 1.
import {
  brevityPenalty,
  geometricMean,
  lengthOf,
  ORDERS,
  overlap,
  type Pair,
  sumOf,
  type Tally,
  wordsOf,
} from './ngrams';

/** What an order without a match is granted. */
const SMOOTHING = 0.1;
const WEIGHTS = { keyword: 1, other: 0.2 };
/** The codebleu package takes every reference to be this long in the weighted part, and scores must compare. */
const WEIGHTED_REFERENCE_LENGTH = 2;

const inWords = (texts: Pair[]): Pair<string[]>[] =>
  texts.map(({ candidate, reference }) => ({ candidate: wordsOf(candidate), reference: wordsOf(reference) }));

function smoothedMean(
  pairs: Pair<string[]>[],
  tallyOf: (pair: Pair<string[]>, order: number) => Tally,
): number {
  // A text too short for an order still counts as one miss.
  const atLeastOne = ({ matched, total }: Tally): Tally => ({ matched, total: Math.max(1, total) });
  const tallies = ORDERS.map((order) => sumOf(pairs.map((pair) => atLeastOne(tallyOf(pair, order)))));
  if (tallies[0].matched === 0) return 0;
  return geometricMean(tallies.map(({ matched, total }) => (matched || SMOOTHING) / total));
}

/** The precision of the candidates' n-grams. */
export function ngramMatch(texts: Pair[]): number {
  const pairs = inWords(texts);
  const precision = smoothedMean(pairs, ({ candidate, reference }, order) =>
    overlap(candidate, reference, order),
  );
  return precision * brevityPenalty(lengthOf(pairs, 'candidate'), lengthOf(pairs, 'reference'));
}

/** The recall of the references' n-grams, where a keyword alone weighs five times as much as another word. */
export function keywordNgramMatch(texts: Pair[], keywords: ReadonlySet<string>): number {
  const pairs = inWords(texts);
  const weightOf = (word: string): number => (keywords.has(word) ? WEIGHTS.keyword : WEIGHTS.other);
  const recall = smoothedMean(pairs, ({ candidate, reference }, order) =>
    overlap(reference, candidate, order, order === 1 ? weightOf : undefined),
  );
  return recall * brevityPenalty(lengthOf(pairs, 'candidate'), WEIGHTED_REFERENCE_LENGTH * pairs.length);
}
