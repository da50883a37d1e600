import {
  ADVICE,
  type Diagnostic,
  type Finding,
  type Findings,
  READ_FIRST,
  READ_FUNCTION_FIRST,
  runRule,
} from '@faultline/findings';
import { findingsSarif } from '../findings/sarif';
import { findingsText } from '../findings/terminal';
import { jsonWithLists } from '../json-lists';
import { painted } from '../paint';
import { printable } from '../text';
import { gateLines, type ScanReport, type ScanResult, summaryOf, unlistedGateLines } from './scan-report';

/** `besideFunctions` picks the lines to list when the scan is by function. */
function findingsOf(report: ScanReport, besideFunctions: (report: ScanReport) => Finding[]): Findings {
  const isByLine = report.by === 'line';
  function* diagnostics(): Generator<Diagnostic> {
    if (!isByLine) yield* runRule(READ_FUNCTION_FIRST, report);
    yield* runRule(READ_FIRST, isByLine ? report : { ...report, findings: besideFunctions(report) });
  }
  return {
    rules: isByLine ? [READ_FIRST] : [READ_FIRST, READ_FUNCTION_FIRST],
    diagnostics: diagnostics(),
    notices: [
      ...report.skipped.map(({ path, reason }) => ({ path, message: `Skipped: ${reason}` })),
      ...report.warnings,
    ],
  };
}

export function* scanText(report: ScanReport, hasColour: boolean): Generator<string> {
  yield* findingsText(findingsOf(report, unlistedGateLines), hasColour);
  for (const { path, reason } of report.skipped) yield printable(`skipped ${path}: ${reason}`);
  yield printable(summaryOf(report));
  if (report.findings.length > 0) yield painted(ADVICE, hasColour, 'dim');
}

/** `relativePath` gives a scanned path from the root of the sources, with forward slashes. */
export function scanSarif(report: ScanReport, relativePath: (path: string) => string): Generator<string> {
  return findingsSarif(findingsOf(report, gateLines), relativePath, { model: report.model });
}

export function resultOf({
  model,
  findings,
  functions,
  skipped,
  warnings,
  summary,
  history,
}: ScanReport): ScanResult {
  return { model, findings, functions, skipped, warnings, summary, history };
}

export function scanJson(report: ScanReport): Generator<string> {
  const around = (findings: unknown, functions: unknown): object => ({
    ...resultOf(report),
    findings,
    functions,
  });
  return jsonWithLists(around, report.findings, report.functions);
}
