import { type Facts, functionKeyOf } from './facts';
import { signalsOf } from './signals';

export interface RankedLine extends Facts {
  /** These add up to 1. */
  suspicion: number;
}

export interface RankedFunction {
  suspicion: number;
  /** Best first. */
  lines: RankedLine[];
}

/** In log-odds. The least suspect changed line stands this far above the most suspect of the others. */
const CHANGED_MARGIN = 1;
const UNCOMMITTED_LIFT = 1.5;

export const dot = (a: number[], b: number[]): number =>
  a.reduce((sum, value, index) => sum + value * b[index], 0);

export function softmax(values: number[]): number[] {
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const powers = values.map((value) => Math.exp(value - most));
  const sum = powers.reduce((a, b) => a + b, 0);
  return powers.map((power) => power / sum);
}

/** Best first. Recent changes come before all else: the weights were fitted on bugs whose history was hidden. */
export function rankLines(all: Facts[], weights: number[]): RankedLine[] {
  const own = all.map(
    (facts) => dot(signalsOf(facts), weights) + (facts.suspect.change?.isUncommitted ? UNCOMMITTED_LIFT : 0),
  );
  let [leastChanged, mostOther] = [Infinity, -Infinity];
  for (const [index, { suspect }] of all.entries())
    if (suspect.change) leastChanged = Math.min(leastChanged, own[index]);
    else mostOther = Math.max(mostOther, own[index]);
  const lift = Math.max(0, mostOther + CHANGED_MARGIN - leastChanged);
  const shares = softmax(own.map((value, index) => value + (all[index].suspect.change ? lift : 0)));
  return all
    .map((facts, index) => ({ ...facts, suspicion: shares[index] }))
    .sort(
      (a, b) =>
        b.suspicion - a.suspicion ||
        a.suspect.file.name.localeCompare(b.suspect.file.name) ||
        a.suspect.line - b.suspect.line,
    );
}

/** Best first, by the sum of their lines, and those with a recent change before the others. */
export function rankFunctions(lines: RankedLine[]): RankedFunction[] {
  const functions = new Map<string, RankedFunction>();
  for (const line of lines) {
    const fn = functions.get(functionKeyOf(line.suspect)) ?? { suspicion: 0, lines: [] };
    fn.suspicion += line.suspicion;
    fn.lines.push(line);
    functions.set(functionKeyOf(line.suspect), fn);
  }
  const isChanged = ({ lines: [best] }: RankedFunction): number => Number(!!best.suspect.change);
  return [...functions.values()].sort((a, b) => isChanged(b) - isChanged(a) || b.suspicion - a.suspicion);
}
