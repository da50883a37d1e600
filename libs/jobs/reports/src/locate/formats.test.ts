import { expect, it } from 'vitest';
import { locateJson, locateSarif, locateText } from './formats';
import { locateHtml } from './page';

const source = ['int f() {', '  int a = "<b>".length();', '  return 1 / a;', '}'];
const findings = [3, 2].map((line) => ({
  path: 'src/A.java',
  line,
  function: 'f',
  text: source[line - 1].trim(),
  suspicion: line / 5,
  reasons: ['run by the failing test'],
}));
const report = {
  findings,
  functions: [{ ...findings[0], line: 1, end_line: 4, lines: findings }],
  failed: [{ test: 'ATest#f', name: 'f()', message: 'Error: <script>\x1b[2J\nsecond', trace: '<i>' }],
  flaky: ['ATest#g'],
  warnings: ['careful'],
  summary: { evidence: 'coverage', failing: 1, passing: 2, lines: 2, functions: 1 },
  sources: new Map([['src/A.java', source]]),
};

it('starts text with the failure, and lists as many as asked for', () => {
  const text = [...locateText(report, { top: 1 }, false)].join('\n');
  expect(text).toMatch(
    /^FAILED ATest#f\n {2}Error: <script>\uFFFD\[2J second\n\nsrc\/A.java:3 {2}suspicion 60.0%/,
  );
  expect(text).not.toContain('A.java:2');
  expect(text).toContain('Showing 1 of 2 lines, ranked from the coverage of 1 failing test and 2 passing');
  expect(text).toContain('flaky: ATest#g');
});

it('gives JSON without the sources, and SARIF by line or function', () => {
  expect(JSON.parse([...locateJson(report, { top: 1, all: true })].join('\n'))).toEqual({
    ...report,
    sources: undefined,
  });
  const [run] = JSON.parse(
    [...locateSarif(report, { by: 'function' }, (path) => `m/${path}`)].join('\n'),
  ).runs;
  expect(run.results).toMatchObject([
    {
      ruleId: 'suspect-function',
      locations: [{ physicalLocation: { artifactLocation: { uri: 'm/src/A.java' } } }],
    },
  ]);
  expect(run.invocations[0].toolExecutionNotifications).toEqual([
    { level: 'warning', message: { text: 'careful' } },
  ]);
});

it("shades every ranked line of the page, and keeps users' text as text", () => {
  const html = locateHtml(report, { top: 1 });
  expect(html).toContain('id="f0-3" data-line="3" class="heat5"');
  expect(html).toContain('id="f0-2" data-line="2" class="heat4"');
  expect(html).toContain('href="#f0-3"');
  expect(html).not.toMatch(/<(script|b|i)>/);
});
