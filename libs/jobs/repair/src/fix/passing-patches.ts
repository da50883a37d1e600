import type { Patch } from '@faultline/findings';
import { count } from '@faultline/reports';
import type { Scheduled } from './agenda';
import type { Passing } from './validation/verdict';

export interface PassingPatch extends Scheduled {
  patch: Patch;
  verdict: Passing;
}

/** How far, in log-odds, a patch falls for changing all the paths of the passing tests. */
const DISTURBANCE_WEIGHT = 6;
const DEAD_CONDITION_WEIGHT = 2;
const FEW_TESTS = 3;

/** The logarithm of its prior, less what speaks against it. */
export const meritOf = ({ prior, verdict }: PassingPatch): number =>
  Math.log(prior) -
  DISTURBANCE_WEIGHT * Math.sqrt(verdict.disturbance) -
  DEAD_CONDITION_WEIGHT * Math.min(1, verdict.deadConditions);

/** Deletions come last, since they pass weak tests most easily. */
export const bestFirst = (patches: PassingPatch[]): PassingPatch[] =>
  patches.toSorted(
    (a, b) => Number(!!a.candidate.deletes) - Number(!!b.candidate.deletes) || meritOf(b) - meritOf(a),
  );

export function warningsOf({ candidate, verdict: { covering } }: PassingPatch): string[] {
  return [
    covering <= FEW_TESTS &&
      `only ${count(covering, 'test')} ${covering === 1 ? 'runs' : 'run'} the changed code, so passing says little`,
    candidate.deletes && 'it takes behaviour away, which the tests may simply not check',
  ].filter((warning) => typeof warning === 'string');
}
