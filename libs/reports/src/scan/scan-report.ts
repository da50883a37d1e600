import type { Skipped } from '@faultline/java';
import type { Driver } from '@faultline/proto/services';
import type { FileDetail, Finding, ScanSummary } from '@faultline/scan';
import { count } from '../text';

export interface ScanReport {
  model: string;
  findings: Finding[];
  skipped: Skipped[];
  warnings: { path: string; message: string }[];
  summary: ScanSummary;
  /** For the files whose source is shown. */
  details: Map<string, FileDetail>;
}

export const ADVICE = 'A reading order, not a verdict: most of these lines are fine.';

/** A line cut into the tokens that drove its score and the text between them. */
export function piecesOf(line: string, drivers: Driver[] = []): { text: string; isDriver: boolean }[] {
  const edges = [
    0,
    ...drivers.flatMap(({ startColumn, endColumn }) => [startColumn, endColumn]),
    line.length,
  ];
  return edges
    .slice(1)
    .map((end, index) => ({ text: line.slice(edges[index], end), isDriver: index % 2 === 1 }));
}

export function summaryOf({ summary, findings, skipped, model }: ScanReport): string {
  const { tests, generated, ignored } = summary.left_out;
  const leftOut = [
    tests > 0 && `${count(tests, 'test file')} (--include-tests)`,
    generated > 0 && `${count(generated, 'generated file')} (--include-generated)`,
    ignored > 0 && count(ignored, 'ignored path'),
    summary.suppressed > 0 && count(summary.suppressed, 'suppressed line'),
  ].filter(Boolean);
  return [
    summary.files === 0
      ? 'No Java files to rank.'
      : `Showing ${findings.length.toLocaleString('en')} of ${count(summary.lines, 'line')} in ${count(summary.files, 'file')}, ranked by ${model}.`,
    leftOut.length > 0 && `Left out: ${leftOut.join(', ')}.`,
    skipped.length > 0 && `Skipped ${count(skipped.length, 'path')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
