import { EditableFile, type Findings, lineRange } from '@faultline/findings';
import { expect, it } from 'vitest';
import { findingsTable } from './html';
import { diagnosticJson } from './json';
import { findingsSarif } from './sarif';
import { findingsText } from './terminal';

const rule = { id: 'wrong-sign', name: 'WrongSign', title: 'T', explanation: 'E', help: 'H', isGuess: false };
const file = EditableFile.ofText('src/A b.java', 'a\r\n  x - 1;\r\nc\r\n');
const patch = [
  file.change({ line: 2, remove: 1, insert: ['  x + 1;', '  y();'] }, { line: 3, remove: 1, insert: [] }),
];
const findings = {
  rules: [rule],
  notices: [],
  diagnostics: [
    {
      rule: rule.id,
      path: file.path,
      range: lineRange(2),
      message: 'The <sign> is {wrong}\x1b[0m',
      evidence: [
        { kind: 'place', message: 'It is right here', path: 'B.java', range: { line: 7, endLine: 8 } },
        { kind: 'commit', message: 'Fixed in abc', commit: 'abc' },
      ],
      fixes: [{ title: 'Add', patch }],
      excerpt: [{ line: 2, text: '  x - 1;' }],
    },
  ],
} satisfies Findings;

it('prints the message, the evidence and the fix', () => {
  expect([...findingsText(findings, false)].join('').split('\n')).toEqual([
    'src/A b.java:2  wrong-sign',
    '  The <sign> is {wrong}\uFFFD[0m',
    '  2 | x - 1;',
    '  - It is right here: B.java:7',
    '  - Fixed in abc',
    '  Add:',
    '  src/A b.java:2',
    '  - x - 1;',
    '  + x + 1;',
    '  + y();',
    '  src/A b.java:3',
    '  - c',
    '',
  ]);
});

it('gives SARIF related locations, and fixes that lead to the patched file', () => {
  const [run] = JSON.parse([...findingsSarif(findings, (path) => path)].join('\n')).runs;
  expect(run.tool.driver.rules).toMatchObject([
    { id: 'wrong-sign', defaultConfiguration: { level: 'warning' } },
  ]);
  const [{ relatedLocations, fixes }] = run.results;
  expect(relatedLocations).toMatchObject([
    { physicalLocation: { artifactLocation: { uri: 'B.java' }, region: { startLine: 7, endLine: 8 } } },
  ]);
  const [{ artifactLocation, replacements }] = fixes[0].artifactChanges;
  const lines = file.source.split(/(?<=\n)/);
  for (const { deletedRegion, insertedContent } of replacements.toReversed())
    lines.splice(
      deletedRegion.startLine - 1,
      deletedRegion.endLine - deletedRegion.startLine,
      insertedContent.text,
    );
  expect([artifactLocation.uri, lines.join('')]).toEqual(['src/A%20b.java', patch[0].after.toString()]);
});

it('gives JSON a unified diff, and its bytes where they are not UTF-8', async () => {
  const [diagnostic] = findings.diagnostics;
  expect(diagnosticJson(diagnostic, (path) => path)).toMatchObject({
    line: 2,
    end_line: 2,
    evidence: [{ path: 'B.java', line: 7, end_line: 8 }, { commit: 'abc' }],
    fixes: [{ title: 'Add', patch: expect.stringContaining('-  x - 1;\r\n-c\r\n+  x + 1;\r\n+  y();\r\n') }],
  });
  const latin = await EditableFile.ofBytes('A.java', Buffer.from('// \xe9\na\n', 'latin1'));
  const fixes = [{ title: '', patch: [latin.change({ line: 2, remove: 1, insert: ['b'] })] }];
  const [{ patch_base64 }] = diagnosticJson({ ...diagnostic, fixes }, (path) => path).fixes;
  expect(Buffer.from(patch_base64, 'base64').toString('latin1')).toContain(' // \xe9\n-a\n+b\n');
});

it('keeps text as text in HTML', () => {
  const { markup } = findingsTable('t', rule, findings.diagnostics, () => '#');
  expect(markup).toContain('The &#60;sign&#62;');
});
