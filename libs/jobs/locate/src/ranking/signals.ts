import type { Facts } from './facts';

const TYPICAL_SCORE = 0.02;

export const SIGNALS = {
  ochiai: ({ ochiai }) => Math.log(ochiai),
  classUnderTest: ({ isInClassUnderTest }) => Number(isInClassUnderTest),
  trace: ({ traceDepth = Infinity }) => 1 / (1 + traceDepth),
  lineWords: ({ words }) => words.lineWeight,
  functionWords: ({ words }) => words.functionWeight,
  linesAfter: ({ linesAfter }) => Math.log1p(linesAfter),
  score: ({ score = TYPICAL_SCORE }) => Math.log(Math.max(score, 1e-4)),
  tied: ({ tied }) => Math.log(tied),
} satisfies Record<string, (facts: Facts) => number>;

export type SignalName = keyof typeof SIGNALS;

export const SIGNAL_NAMES = Object.keys(SIGNALS) as SignalName[];

export const signalsOf = (facts: Facts): number[] => SIGNAL_NAMES.map((name) => SIGNALS[name](facts));
