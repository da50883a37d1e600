import type { Finding, FunctionFinding, Mark } from '@faultline/findings';
import { count } from '../text';

export interface ScanSummary {
  files: number;
  lines: number;
  functions: number;
  suppressed: number;
  /** `ignored` counts a folder as one. */
  left_out: { tests: number; generated: number; ignored: number };
}

/** What `--format json` prints. */
export interface ScanResult {
  model: string;
  findings: Finding[];
  functions: FunctionFinding[];
  skipped: { path: string; reason: string }[];
  warnings: { path: string; message: string }[];
  summary: ScanSummary;
  /** Each repository whose history went into the ranking, with the length of its main line. */
  history: { path: string; commit: string; commits: number }[];
}

/** The columns of a token without which its line's score falls. */
export type Driver = Mark;

export interface FileDetail {
  text: string[];
  lines: Map<number, Pick<Finding, 'score' | 'priority' | 'function'>>;
  drivers: Map<number, Driver[]>;
}

export interface FileTotal {
  path: string;
  lines: number;
  /** Summed over its lines. */
  priority: number;
  best: Pick<Finding, 'line' | 'priority' | 'function'>;
}

export interface ScanReport extends ScanResult {
  by: 'line' | 'function';
  /** Lines that score above it are shown, wherever they rank. */
  gate?: number;
  /** What keeps a gate from passing, whatever the scores: all that was skipped, and more. */
  unchecked: ScanResult['skipped'];
  /** For the files whose source is shown. */
  details: Map<string, FileDetail>;
  /** Every file with a ranked line. */
  files: FileTotal[];
  /** A line's place among all that were ranked, from 1. Equal priorities share one. */
  rankOf(priority: number): number;
  /** Counts, from 1, the lines of the file with this function name and text. */
  occurrenceOf(finding: Finding | FunctionFinding): number;
}

export const gateLines = ({ findings, gate = Infinity }: ScanReport): Finding[] =>
  findings.filter(({ score }) => score > gate);

/** The lines that trip the gate, and are not among the best of a listed function. */
export function unlistedGateLines(report: ScanReport): Finding[] {
  const placeOf = ({ path, line }: Finding): string => `${line} ${path}`;
  const listed = new Set(report.functions.flatMap(({ lines }) => lines.map(placeOf)));
  return gateLines(report).filter((finding) => !listed.has(placeOf(finding)));
}

export function summaryOf({ summary, findings, functions, skipped, model, history, by }: ScanReport): string {
  const { tests, generated, ignored } = summary.left_out;
  const leftOut = [
    tests > 0 && `${count(tests, 'test file')} (--include-tests)`,
    generated > 0 && `${count(generated, 'generated file')} (--include-generated)`,
    ignored > 0 && count(ignored, 'ignored path'),
    summary.suppressed > 0 && count(summary.suppressed, 'suppressed line'),
  ].filter(Boolean);
  const [shown, all] = by === 'line' ? [findings, summary.lines] : [functions, summary.functions];
  const commits = history.reduce((sum, each) => sum + each.commits, 0);
  const rankers = commits > 0 ? `${model} and the history of ${count(commits, 'commit')}` : model;
  return [
    summary.files === 0
      ? 'No Java files to rank.'
      : `Showing ${shown.length.toLocaleString('en')} of ${count(all, by)} in ${count(summary.files, 'file')}, ranked by ${rankers}.`,
    leftOut.length > 0 && `Left out: ${leftOut.join(', ')}.`,
    skipped.length > 0 && `Skipped ${count(skipped.length, 'path')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
