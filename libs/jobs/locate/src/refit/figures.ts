import { Random } from '@faultline/random';
import type { Case } from './fit';

export interface LocatedCase extends Case {
  /** For each line, a name for its function, and whether that holds the fault. */
  functions: { key: string; isFaulty: boolean }[];
}

/** Shares of the bugs. */
export interface LocateFigures {
  line_top_1: number;
  line_top_5: number;
  line_top_10: number;
  function_top_1: number;
  function_top_5: number;
}

const SHUFFLES = 20;

/** Ties are broken at random, and so the figures are means over some shuffles. `join` gives a function its score. */
export function figuresOf(
  cases: LocatedCase[],
  scoresOf: (each: LocatedCase) => number[],
  join: (a: number, b: number) => number,
): LocateFigures {
  const random = new Random(0);
  const ranks = cases.flatMap((each) => {
    const scores = scoresOf(each);
    const byFunction = new Map<string, number>();
    each.functions.forEach(({ key }, line) =>
      byFunction.set(key, join(byFunction.get(key) ?? 0, scores[line])),
    );
    const faultyFunctions = new Set(each.functions.filter(({ isFaulty }) => isFaulty).map(({ key }) => key));
    return Array.from({ length: SHUFFLES }, () => ({
      line: random
        .shuffle([...scores.keys()])
        .sort((a, b) => scores[b] - scores[a])
        .findIndex((line) => each.faulty.includes(line)),
      fn: random
        .shuffle([...byFunction])
        .sort(([, a], [, b]) => b - a)
        .findIndex(([key]) => faultyFunctions.has(key)),
    }));
  });
  const share = (kind: 'line' | 'fn', top: number): number =>
    ranks.filter((rank) => rank[kind] >= 0 && rank[kind] < top).length / ranks.length;
  return {
    line_top_1: share('line', 1),
    line_top_5: share('line', 5),
    line_top_10: share('line', 10),
    function_top_1: share('fn', 1),
    function_top_5: share('fn', 5),
  };
}
