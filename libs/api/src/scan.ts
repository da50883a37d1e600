import { resultOf, type ScanReport, type ScanResult } from '@faultline/reports';
import { type ScanOptions as RankingOptions, scanReport, type SourceShown } from '@faultline/scan';
import { listOfPaths, settingsFor, type SharedOptions } from './options';

export type ScanOptions = RankingOptions & SharedOptions;

/** A scan's result, with all else that the text, SARIF and HTML formats show. */
export async function scanForReport(
  paths: string | readonly string[],
  options: ScanOptions,
  shown?: SourceShown,
): Promise<ScanReport> {
  return scanReport(listOfPaths(paths), options, settingsFor(options), shown);
}

/** Ranks the lines and functions of Java files and folders. Resolves to what `scan --format json` prints. */
export async function scan(
  paths: string | readonly string[] = '.',
  options: ScanOptions = {},
): Promise<ScanResult> {
  return resultOf(await scanForReport(paths, options));
}
