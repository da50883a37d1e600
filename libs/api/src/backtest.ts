import type { BacktestResult } from '@faultline/reports';
import {
  backtest as runBacktest,
  type BacktestOptions as BacktestChoices,
  refit as runRefit,
  type RefitOptions as RefitChoices,
  type RefitResult,
} from '@faultline/scan';
import { listOfPaths, type SharedOptions } from './options';
import { inWorkspace, type ScoringOptions, type Workspace } from './session/workspace';

export type BacktestOptions = BacktestChoices & ScoringOptions & SharedOptions;
export type RefitOptions = RefitChoices & ScoringOptions & SharedOptions;

export function backtestJob(
  workspace: Workspace,
  repository: string,
  options: BacktestOptions,
): Promise<BacktestResult> {
  return workspace.scanning(options, (context) => runBacktest(repository, options, context));
}

export function refitJob(
  workspace: Workspace,
  repositories: string | readonly string[],
  options: RefitOptions,
): Promise<RefitResult> {
  const folders = listOfPaths(repositories);
  return workspace.scanning(options, (context) => runRefit(folders, options, context));
}

/** Ranks a repository as it stood, and tells how early the lines come that were fixed afterwards. */
export function backtest(repository = '.', options: BacktestOptions = {}): Promise<BacktestResult> {
  return inWorkspace(options, (workspace) => backtestJob(workspace, repository, options));
}

/** Fits the weights behind `priority` to some repositories' fixes. */
export function refit(
  repositories: string | readonly string[],
  options: RefitOptions = {},
): Promise<RefitResult> {
  return inWorkspace(options, (workspace) => refitJob(workspace, repositories, options));
}
