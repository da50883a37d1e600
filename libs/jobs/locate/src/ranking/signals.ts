import type { Effect } from '../tests/effect';
import type { Facts } from './facts';

const HELP: Record<Effect, number> = {
  passes: 1,
  'gets further': 0.5,
  'fails otherwise': 0.15,
  breaks: 0,
  nothing: -0.25,
};
/** Over tokens with spaces between. */
const MOVES_A_VALUE =
  /^(return( [\w$]+( \. [\w$]+)*)? ;|(break|continue) ;|(this \. )?[\w$]+ = [\w$]+ ;|\} catch .*|(super|this) \(.*)$/;
const PASSES_A_CALL_ON = /^(return )?[\w$]+( \. [\w$]+)* \(( [\w$,.]+)* \) ;$/;

function isPlain({ suspect: { file, line, member } }: Facts): boolean {
  const code = file
    .tokensOn(line)
    .map(({ text }) => text)
    .join(' ');
  return MOVES_A_VALUE.test(code) || (member.endLine - member.line <= 2 && PASSES_A_CALL_ON.test(code));
}

/** A line's suspicion is, in log-odds, a weighted sum of these. */
export const SIGNALS = {
  ochiai: ({ ochiai }) => Math.log(ochiai),
  /** How much better one way through its condition goes with failing than the line does. */
  outcome: ({ outcome, ochiai }) => (outcome ? Math.max(0, Math.log(outcome.ochiai / ochiai)) : 0),
  reversed: ({ effect }) => Number(effect !== undefined),
  reversingHelps: ({ effect }) => (effect ? HELP[effect] : 0),
  trace: ({ traceDepth = Infinity }) => 1 / (1 + traceDepth),
  linesAfter: ({ linesAfter }) => Math.log1p(linesAfter),
  callsSinceFirst: ({ callsSinceFirst }) => Math.log1p(callsSinceFirst),
  classUnderTest: ({ isInClassUnderTest }) => Number(isInClassUnderTest),
  words: ({ wordWeight }) => wordWeight,
  initialises: ({ isOnceOnly, suspect: { member } }) =>
    Number(isOnceOnly || member.isField || member.name === '<static initializer>'),
  plain: (facts) => Number(isPlain(facts)),
} satisfies Record<string, (facts: Facts) => number>;

export type SignalName = keyof typeof SIGNALS;

export const SIGNAL_NAMES = Object.keys(SIGNALS) as SignalName[];

export const signalsOf = (facts: Facts): number[] => SIGNAL_NAMES.map((name) => SIGNALS[name](facts));
