import { createHash } from 'node:crypto';
import { installedVersion } from '@faultline/installation';
import type { Finding } from '@faultline/scan';
import { jsonWithList } from './json';
import { ADVICE, type ScanReport } from './scan-report';

const RULE = {
  id: 'read-first',
  name: 'LineToReadFirst',
  shortDescription: { text: 'A line to read first' },
  fullDescription: { text: 'This line resembles lines that were later fixed in other projects.' },
  help: { text: `${ADVICE} To hide one, add the comment "// faultline:ignore" to it.` },
  defaultConfiguration: { level: 'note' },
  properties: { tags: ['reliability'], precision: 'low' },
};

/** Braces and brackets are placeholders and links in a SARIF message. */
const messageOf = (text: string): object => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/[\\[\]]/g, '\\$&'),
});

/** `relativePath` gives a scanned path from the root of the sources, with forward slashes. */
export function scanSarif(
  { model, findings, skipped, warnings }: ScanReport,
  relativePath: (path: string) => string,
): Generator<string> {
  const artifactOf = (path: string): object => ({
    uri: relativePath(path).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: '%SRCROOT%',
  });
  const notice = (path: string, text: string): object => ({
    level: 'warning',
    message: messageOf(text),
    locations: [{ physicalLocation: { artifactLocation: artifactOf(path) } }],
  });
  const resultOf = ({ path, line, score, percentile, function: name, text, occurrence }: Finding): object => {
    // Neither the line's number nor its neighbours go in, so an alert follows its line when that moves.
    const hash = createHash('sha256')
      .update(JSON.stringify([relativePath(path), name, text.replace(/\s+/g, '')]))
      .digest('hex');
    return {
      ruleId: RULE.id,
      ruleIndex: 0,
      level: 'note',
      rank: percentile,
      message: messageOf(
        `Read this line of ${name} early: score ${score.toFixed(3)}, percentile ${percentile.toFixed(1)}.`,
      ),
      locations: [
        {
          physicalLocation: {
            artifactLocation: artifactOf(path),
            region: { startLine: line, snippet: { text } },
          },
          logicalLocations: [{ name, kind: 'function' }],
        },
      ],
      partialFingerprints: { primaryLocationLineHash: `${hash.slice(0, 16)}:${occurrence}` },
      properties: { score, percentile },
    };
  };
  const toolExecutionNotifications = [
    ...skipped.map(({ path, reason }) => notice(path, `Skipped: ${reason}`)),
    ...warnings.map(({ path, message }) => notice(path, message)),
  ];
  const around = (results: unknown): object => ({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Faultline', semanticVersion: installedVersion(), rules: [RULE] } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        properties: { model },
        results,
      },
    ],
  });
  return jsonWithList(around, findings, resultOf);
}
