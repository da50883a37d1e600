import type { BacktestResult } from '@faultline/reports';
import {
  backtest as runBacktest,
  type BacktestOptions as BacktestChoices,
  refit as runRefit,
  type RefitOptions as RefitChoices,
  type RefitResult,
} from '@faultline/scan';
import { listOfPaths, settingsFor, type SharedOptions } from './options';

export type BacktestOptions = BacktestChoices & SharedOptions;
export type RefitOptions = RefitChoices & SharedOptions;

/** Ranks a repository as it stood, and tells how early the lines come that were fixed afterwards. */
export async function backtest(repository = '.', options: BacktestOptions = {}): Promise<BacktestResult> {
  return runBacktest(repository, options, settingsFor(options));
}

/** Fits the weights behind `priority` to some repositories' fixes. */
export async function refit(
  repositories: string | readonly string[],
  options: RefitOptions = {},
): Promise<RefitResult> {
  return runRefit(listOfPaths(repositories), options, settingsFor(options));
}
