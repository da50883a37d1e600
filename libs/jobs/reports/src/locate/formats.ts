import { type Findings, runRule, SUSPECT_FUNCTION, SUSPECT_LINE } from '@faultline/findings';
import { findingsSarif } from '../findings/sarif';
import { findingsText } from '../findings/terminal';
import { jsonWithLists } from '../json-lists';
import { painted } from '../paint';
import { count, printable } from '../text';
import { listedOf, type LocateListing, locateResultOf, summaryOf, titleOf } from './listing';
import type { FailedTest, LocateReport } from './locate-result';

const MAX_FAILURES = 5;
const MAX_MESSAGE = 200;

function findingsOf(report: LocateReport, listing: LocateListing): Findings {
  const rule = listing.by === 'function' ? SUSPECT_FUNCTION : SUSPECT_LINE;
  return {
    rules: [rule],
    diagnostics: runRule(rule, listedOf(report, listing)),
    notices: report.warnings.map((message) => ({ path: '', message })),
  };
}

export function* failuresText(failed: FailedTest[], hasColour: boolean): Generator<string> {
  for (const failure of failed.slice(0, MAX_FAILURES)) {
    const message = [...failure.message.replace(/\s+/g, ' ').trim()];
    const brief = message.slice(0, MAX_MESSAGE).join('') + (message.length > MAX_MESSAGE ? '…' : '');
    yield `${painted('FAILED', hasColour, 'bold', 'removed')} ${printable(titleOf(failure))}`;
    if (brief) yield `  ${printable(brief)}`;
  }
  if (failed.length > MAX_FAILURES) yield `… and ${count(failed.length - MAX_FAILURES, 'more failure')}`;
  yield '';
}

export function* locateText(
  report: LocateReport,
  listing: LocateListing,
  hasColour: boolean,
): Generator<string> {
  yield* failuresText(report.failed, hasColour);
  yield* findingsText(findingsOf(report, listing), hasColour);
  yield printable(summaryOf(locateResultOf(report, listing), listing.by));
}

/** `relativePath` gives a path from the root of the sources, with forward slashes. */
export function locateSarif(
  report: LocateReport,
  listing: LocateListing,
  relativePath: (path: string) => string,
): Generator<string> {
  const failed = report.failed.map(({ test, name, message }) => ({ test, name, message }));
  const properties = { failed, flaky: report.flaky };
  return findingsSarif(findingsOf(report, listing), (path) => path && relativePath(path), properties);
}

export function locateJson(report: LocateReport, listing: LocateListing): Generator<string> {
  const result = locateResultOf(report, listing);
  const around = (findings: unknown, functions: unknown): object => ({ ...result, findings, functions });
  return jsonWithLists(around, result.findings, result.functions);
}
