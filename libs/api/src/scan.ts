import { resultOf, type ScanReport, type ScanResult } from '@faultline/reports';
import {
  type ScanOptions as RankingOptions,
  rankSelection,
  selectTargets,
  type SourceShown,
} from '@faultline/scan';
import { listOfPaths, type SharedOptions } from './options';
import { inWorkspace, type ScoringOptions, type Workspace } from './session/workspace';

export type ScanOptions = RankingOptions & ScoringOptions & SharedOptions;

type Paths = string | readonly string[];

async function report(
  workspace: Workspace,
  paths: Paths,
  options: ScanOptions,
  shown?: SourceShown,
): Promise<ScanReport> {
  const selection = await selectTargets(listOfPaths(paths), options, workspace.unsaved);
  return workspace.scanning(options, (context) => rankSelection(selection, options, context, shown));
}

export async function scanJob(workspace: Workspace, paths: Paths, options: ScanOptions): Promise<ScanResult> {
  return resultOf(await report(workspace, paths, options));
}

/** A scan's result, with all else that the text, SARIF and HTML formats show. */
export function scanForReport(paths: Paths, options: ScanOptions, shown?: SourceShown): Promise<ScanReport> {
  return inWorkspace(options, (workspace) => report(workspace, paths, options, shown));
}

/** Ranks the lines and functions of Java files and folders. Resolves to what `scan --format json` prints. */
export function scan(
  paths: string | readonly string[] = '.',
  options: ScanOptions = {},
): Promise<ScanResult> {
  return inWorkspace(options, (workspace) => scanJob(workspace, paths, options));
}
