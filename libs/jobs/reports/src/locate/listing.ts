import { count } from '../text';
import type { FailedTest, LocateReport, LocateResult } from './locate-result';

/** What to show of a ranking. */
export interface LocateListing {
  /** How many lines, and how many functions: 10 unless given. */
  top?: number;
  all?: boolean;
  /** What text and SARIF list. The other formats have both. */
  by?: 'line' | 'function';
}

const DEFAULT_TOP = 10;

export function locateResultOf(
  report: LocateReport,
  { top = DEFAULT_TOP, all }: LocateListing,
): LocateResult {
  const { findings, functions, failed, flaky, warnings, summary } = report;
  const end = all ? undefined : top;
  return {
    findings: findings.slice(0, end),
    functions: functions.slice(0, end),
    failed,
    flaky,
    warnings,
    summary,
  };
}

export const listedOf = (report: LocateReport, listing: LocateListing): LocateReport => ({
  ...locateResultOf(report, listing),
  sources: report.sources,
});

/** The test, with the name of its invocation where that says more. A trace may belong to no test. */
export function titleOf({ test, name }: FailedTest): string {
  const saysMore =
    name !== '' && !test.replace('#', '.').endsWith(name.replace('#', '.').replace(/\(\)$/, ''));
  return (saysMore ? `${test} ${name}`.trim() : test) || 'Exception';
}

export function summaryOf({ findings, functions, summary, flaky }: LocateResult, by = 'line'): string {
  const [shown, all] = by === 'line' ? [findings, summary.lines] : [functions, summary.functions];
  const evidence =
    summary.evidence === 'trace'
      ? count(summary.failing, 'stack trace')
      : `the ${summary.evidence} of ${count(summary.failing, 'failing test')} and ${count(summary.passing, 'passing test')}`;
  const leftOut = flaky.length > 0 ? ` Left out as flaky: ${flaky.join(', ')}.` : '';
  return `Showing ${shown.length.toLocaleString('en')} of ${count(all, by)}, ranked from ${evidence}.${leftOut}`;
}
