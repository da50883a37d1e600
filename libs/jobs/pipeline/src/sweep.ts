import { type Candidate, describeChanges } from '@faultline/config';
import { kindOf, messageOf } from '@faultline/errors';
import { mean } from '@faultline/metrics';
import type { SweepResult } from '@faultline/reports';
import type { TrialResult, Trials } from './sweep-trials';

/** A trial's own failure is a result. Losing a server ends the sweep, which can be continued. */
function asResult(error: unknown): Error {
  if (kindOf(error) === 'unavailable' || kindOf(error) === 'denied') throw error;
  return new Error(messageOf(error));
}

function summarise({ changes }: Candidate, outcomes: (TrialResult | Error)[]): SweepResult {
  const trials = outcomes
    .filter((outcome): outcome is TrialResult => !(outcome instanceof Error))
    .sort((a, b) => b.auc - a.auc);
  const meanOf = (field: 'auc' | 'tokenCountAuc' | 'seconds'): number | null =>
    trials.length > 0 ? mean(trials.map((trial) => trial[field])) : null;
  return {
    settings: describeChanges(changes),
    valid_auc: meanOf('auc'),
    valid_auc_spread: trials.length > 1 ? trials[0].auc - trials[trials.length - 1].auc : null,
    token_count_auc: meanOf('tokenCountAuc'),
    train_seconds: meanOf('seconds'),
    models: trials.map(({ model }) => model),
    errors: [...new Set(outcomes.flatMap((outcome) => (outcome instanceof Error ? outcome.message : [])))],
  };
}

/** Trains every candidate with every seed. Returns the best first. */
export async function runTrials(
  trials: Pick<Trials, 'submit' | 'resultOf'>,
  candidates: Candidate[],
  seeds: number[],
  onResult: (result: SweepResult, done: number, total: number) => void,
): Promise<SweepResult[]> {
  // All are queued before any is waited for, so that every trainer has work.
  const jobs: (string | Error)[][] = candidates.map(() => []);
  for (const [index, { config }] of candidates.entries()) {
    for (const seed of new Set(seeds))
      jobs[index].push(await trials.submit({ ...config, seed }).catch(asResult));
  }
  const results: SweepResult[] = [];
  for (const [index, candidate] of candidates.entries()) {
    const outcomes: (TrialResult | Error)[] = [];
    for (const job of jobs[index])
      outcomes.push(job instanceof Error ? job : await trials.resultOf(job).catch(asResult));
    const result = summarise(candidate, outcomes);
    onResult(result, results.push(result), candidates.length);
  }
  return results.sort((a, b) => (b.valid_auc ?? -1) - (a.valid_auc ?? -1));
}
