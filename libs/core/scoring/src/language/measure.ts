import type { CodeUnit } from '@faultline/java';
import { Random } from '@faultline/random';
import {
  NextToken,
  type Predictor,
  PREDICTORS,
  type Predictors,
  readingAfter,
  TOKENS_RECALLED,
} from './next-token';

export interface TokenOutcome {
  isIdentifier: boolean;
  bits: Record<Predictor, number>;
  /** From 1. 0 if it is not among the first 10. */
  rank: Record<Predictor, number>;
}

const RANKS = 10;

const byPredictor = (valueOf: (predictor: Predictor) => number): Record<Predictor, number> =>
  Object.fromEntries(PREDICTORS.map((predictor) => [predictor, valueOf(predictor)])) as Record<
    Predictor,
    number
  >;

/** The indexes of a seeded sample of the tokens from each function's first line of code to its end. */
export function sampledPlaces({ text, functions }: CodeUnit, share: number): number[] {
  const random = new Random(text);
  return functions.flatMap(({ lines }) => {
    const [from, to] = [lines.find(({ scored }) => scored)?.from ?? Infinity, lines[lines.length - 1].to];
    return Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at).filter(
      () => random.next() < share,
    );
  });
}

/** Each token is foretold from those before it alone, and is ranked only if the search finds it by itself. */
export function measure(predictors: Predictors, unit: CodeUnit, share: number): TokenOutcome[] {
  const texts = unit.tokens.map(({ text }) => text);
  return sampledPlaces(unit, share).map((place) => {
    const before = texts.slice(Math.max(0, place - TOKENS_RECALLED), place);
    const next = new NextToken(predictors, readingAfter(predictors, before), before, []);
    const offered = [...next.candidates(RANKS)].map((token) => ({ token, chances: next.chancesOf(token) }));
    const exact = next.chancesOf(texts[place], 0);
    const rankBy = (predictor: Predictor): number =>
      offered
        .toSorted((a, b) => b.chances[predictor] - a.chances[predictor])
        .slice(0, RANKS)
        .findIndex(({ token }) => token === texts[place]) + 1;
    return {
      isIdentifier: unit.tokens[place].kind === 'identifier',
      bits: byPredictor((predictor) => -Math.log2(Math.max(exact[predictor], Number.MIN_VALUE))),
      rank: byPredictor(rankBy),
    };
  });
}
