import type { JavaParser } from '@faultline/java';
import { corpusBleu, mean, passAtK, shareWithin } from '@faultline/metrics';
import type { FixFigures } from '@faultline/reports';
import { codeBleu } from './code-bleu';
import { placeOfFix } from './exact-match';

export const MATCH_DEPTHS = [1, 5, 50];
const PASS_DEPTHS = [1, 5, 10];

/** What is measured: the suggestions, and the line as it was. */
export type Side = 'suggestions' | 'unchanged';

/** For each of the first lines. */
export type Verdicts = Record<Side, boolean[]>;

/** The lines that were offered for one record, best first, and what became of them. */
export interface Attempt {
  fix: string;
  lines: Record<Side, string[]>;
  /** Each is absent if the record was not tried. */
  compiles?: Verdicts;
  passes?: Verdicts;
}

const byDepth = (depths: number[], figureAt: (depth: number) => number): Record<string, number> =>
  Object.fromEntries(depths.map((depth) => [depth, figureAt(depth)]));

function passRates(checked: boolean[][], checkTop: number): FixFigures['pass_at'] {
  if (checked.length === 0) return null;
  return byDepth([...PASS_DEPTHS.filter((k) => k < checkTop), checkTop], (k) =>
    mean(checked.map((passes) => passAtK(passes.length, passes.filter(Boolean).length, k))),
  );
}

/** A record without a line counts as one with an empty line, so that giving no answer never helps. */
export function figuresOf(attempts: Attempt[], side: Side, checkTop: number, parser: JavaParser): FixFigures {
  const places = attempts.map(({ lines, fix }) => placeOfFix(lines[side], fix));
  const pairs = attempts.map(({ lines, fix }) => ({ candidate: lines[side].at(0) ?? '', reference: fix }));
  const compiled = attempts.flatMap(({ compiles }) => compiles?.[side].map(Number) ?? []);
  const checked = attempts.flatMap(({ passes }) => (passes ? [passes[side]] : []));
  return {
    exact_match: byDepth(MATCH_DEPTHS, (depth) => shareWithin(places, depth)),
    bleu: corpusBleu(pairs),
    codebleu: codeBleu(pairs, parser),
    compiles: compiled.length > 0 ? mean(compiled) : null,
    pass_at: passRates(checked, checkTop),
  };
}
