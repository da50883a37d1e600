import { createHash } from 'node:crypto';
import { installedVersion } from '@faultline/installation';
import { jsonWithLists } from './json';
import { ADVICE, type Finding, type FunctionFinding, type ScanReport } from './scan-report';

const RULE = {
  id: 'read-first',
  name: 'LineToReadFirst',
  shortDescription: { text: 'A line to read first' },
  fullDescription: { text: 'This line resembles lines that were later fixed in other projects.' },
  help: { text: `${ADVICE} To hide one, add the comment "// faultline:ignore" to it.` },
  defaultConfiguration: { level: 'note' },
  properties: { tags: ['reliability'], precision: 'low' },
};

const FUNCTION_RULE = {
  ...RULE,
  id: 'read-function-first',
  name: 'FunctionToReadFirst',
  shortDescription: { text: 'A function to read first' },
  fullDescription: { text: 'This function resembles functions that were later fixed in other projects.' },
  help: { text: ADVICE },
};

/** Braces and brackets are placeholders and links in a SARIF message. */
const messageOf = (text: string): object => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/[\\[\]]/g, '\\$&'),
});

/** `relativePath` gives a scanned path from the root of the sources, with forward slashes. */
export function scanSarif(report: ScanReport, relativePath: (path: string) => string): Generator<string> {
  const { model, skipped, warnings, summary, history, by } = report;
  const artifactOf = (path: string): object => ({
    uri: relativePath(path).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: '%SRCROOT%',
  });
  const notice = (path: string, text: string): object => ({
    level: 'warning',
    message: messageOf(text),
    // What is said of a whole repository has no file.
    ...(relativePath(path) && { locations: [{ physicalLocation: { artifactLocation: artifactOf(path) } }] }),
  });
  const placeOf = (finding: Finding | FunctionFinding, text: string, region: object): object => {
    // Neither the line's number nor its neighbours go in, so an alert follows its line when that moves.
    const hash = createHash('sha256')
      .update(JSON.stringify([relativePath(finding.path), finding.function, text.replace(/\s+/g, '')]))
      .digest('hex');
    return {
      locations: [
        {
          physicalLocation: { artifactLocation: artifactOf(finding.path), region },
          logicalLocations: [{ name: finding.function, kind: 'function' }],
        },
      ],
      // GitHub's upload action adds `primaryLocationLineHash`, by a rule of its own.
      partialFingerprints: {
        'faultlineLineHash/v1': `${hash.slice(0, 16)}:${report.occurrenceOf(finding)}`,
      },
    };
  };
  const rankAmong = (all: number, place: number): number =>
    Number((100 * (1 - (place - 1) / all)).toFixed(4));
  const lineResultOf = (finding: Finding): object => {
    const { line, score, percentile, priority, reasons, text } = finding;
    const why = history.length > 0 ? ` Why: ${reasons.join('; ')}.` : '';
    return {
      ruleId: RULE.id,
      ruleIndex: 0,
      level: 'note',
      rank: history.length > 0 ? rankAmong(summary.lines, report.rankOf(priority)) : percentile,
      message: messageOf(
        `Read this line of ${finding.function} early: score ${score.toFixed(3)}, percentile ${percentile.toFixed(1)}.${why}`,
      ),
      ...placeOf(finding, text, { startLine: line, snippet: { text } }),
      properties: { score, percentile, priority, reasons },
    };
  };
  const functionResultOf = (finding: FunctionFinding, index: number): object => {
    const { line, end_line, priority, reasons, lines } = finding;
    return {
      ruleId: FUNCTION_RULE.id,
      ruleIndex: 1,
      level: 'note',
      rank: rankAmong(summary.functions, index + 1),
      message: messageOf(
        `Read ${finding.function} early, from line ${lines[0].line}: ${reasons.join('; ')}.`,
      ),
      ...placeOf(finding, '', { startLine: line, endLine: end_line }),
      properties: { priority, reasons },
    };
  };
  function* results(): Generator<object> {
    if (by === 'function')
      for (const [index, fn] of report.functions.entries()) yield functionResultOf(fn, index);
    for (const finding of report.findings)
      if (by === 'line' || finding.score > (report.gate ?? Infinity)) yield lineResultOf(finding);
  }
  const toolExecutionNotifications = [
    ...skipped.map(({ path, reason }) => notice(path, `Skipped: ${reason}`)),
    ...warnings.map(({ path, message }) => notice(path, message)),
  ];
  const around = (results: unknown): object => ({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            name: 'Faultline',
            semanticVersion: installedVersion(),
            rules: by === 'line' ? [RULE] : [RULE, FUNCTION_RULE],
          },
        },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        properties: { model },
        results,
      },
    ],
  });
  return jsonWithLists(around, results());
}
