import { EditableFile } from '@faultline/findings';
import { expect, it } from 'vitest';
import { fixResultOf } from './fix-result';
import { fixSarif, fixText } from './formats';

const file = EditableFile.ofText('/top/shop/A.java', 'class A {\n  int one = 0;\n}\n');
const fix = (more = {}) => ({
  patch: [file.change({ line: 2, remove: 1, insert: ['  int one = 1;'] })],
  ...{ origin: 'a swap', tests: ['T#a', 'T#b'], covering: 1, isConfirmed: true, warnings: ['few tests'] },
  ...more,
});
const reportOf = (fixes, passed = fixes.length) => ({
  fixes,
  search: { tried: 9, compiled: 7, passed, seconds: 1.25, stopped_by: 'time' },
  warnings: ['slow'],
  located: {
    findings: [{ path: 'A.java', line: 2, function: 'one', text: 'int one = 0;', suspicion: 1, reasons: [] }],
    failed: [{ test: 'T#a', name: '', message: 'not 1', trace: '' }],
    summary: { evidence: 'coverage', failing: 1, passing: 1, lines: 1, functions: 0 },
    ...{ functions: [], flaky: [], warnings: ['slow'], sources: new Map() },
  },
});
const view = { applied: null, patchPathOf: (path) => path.slice(5), shownPathOf: (path) => path.slice(10) };
const textOf = (report, applied = null) => [...fixText(report, { ...view, applied }, false)].join('\n');
const resultsOf = (report) =>
  JSON.parse([...fixSarif(report, view, (path) => path)].join('\n')).runs[0].results;

it('shows a fix with the reasons to doubt it, and counts those that were not confirmed', () => {
  const text = textOf(reportOf([fix()], 4), 1);
  for (const part of [
    'A.java:2  fix 1\n',
    'it passes 2 tests, of which 1 ran the changed lines',
    'warning: few tests',
    '+ int one = 1;',
    "3 more passed in Faultline's own JVM: --top",
    'Wrote fix 1 to A.java.',
    'often wrong',
  ])
    expect(text).toContain(part);
});

it('marks a fix that the build has not confirmed, in every format', () => {
  const report = reportOf([fix({ isConfirmed: false })]);
  expect(textOf(report)).toContain('fix 1  UNCONFIRMED');
  expect(fixResultOf(report, view).fixes[0].confirmed).toBe(false);
  expect(resultsOf(report)).toMatchObject([
    { ruleId: 'passing-patch', message: { text: expect.stringContaining('has not confirmed') }, fixes: [{}] },
  ]);
});

it('names files in a patch from the top, and repeats no warning', () => {
  const { fixes, warnings } = fixResultOf(reportOf([fix()]), view);
  expect(fixes[0].patch).toContain('+++ b/shop/A.java\n');
  expect(warnings).toEqual(['slow']);
});

it('shows the suspect lines if there is no fix', () => {
  expect(textOf(reportOf([], 2))).toMatch(
    /A\.java:2 +suspicion[^]*the build confirmed none\.\nNo fix was found\.$/,
  );
  expect(resultsOf(reportOf([]))).toMatchObject([{ ruleId: 'suspect-line' }]);
});
