import { markedCode } from '@faultline/testing';
import { expect, it } from 'vitest';
import { runRule } from '../rule';
import { SUSPECT_FUNCTION } from './suspect-function';
import { SUSPECT_LINE } from './suspect-line';

/** Lists the lines that divide, the last first. */
function suspectsIn(lines: string[]) {
  const common = { path: 'A.java', function: 'mean', suspicion: 0.25, reasons: ['it threw'] };
  const findings = lines
    .flatMap((text, index) =>
      text.includes(' /= ') ? [{ ...common, line: index + 1, text: 'sum /= n;' }] : [],
    )
    .reverse();
  const functions = [{ ...common, line: 2, end_line: 5, lines: findings }];
  return { findings, functions, summary: { lines: 4, functions: 1 }, sources: new Map([['A.java', lines]]) };
}

const found = (diagnostics) => diagnostics.map(({ range, message }) => [range.line, message]);
const wanted = (expected) => expected.map(({ line, says }) => [line, expect.stringMatching(says)]);

it('suspect-line gives the reasons, and tells apart lines that look alike', () => {
  const { lines, expected } = markedCode(`class A {
    void mean(int n) {
      sum /= n; // finding: This line of mean may cause the failure: it threw.
      sum /= n; // finding: it threw
    }
  }`);
  const diagnostics = [...runRule(SUSPECT_LINE, suspectsIn(lines))].reverse();
  expect(found(diagnostics)).toEqual(wanted(expected));
  expect(diagnostics.map(({ occurrence }) => occurrence)).toEqual([1, 2]);
  expect(diagnostics[0].standing).toMatchObject({ rank: 2, level: 75, labels: ['suspicion 25.0%'] });
});

it('suspect-function names the line to start from', () => {
  const { lines, expected } = markedCode(`class A {
    void mean(int n) { // finding: mean may cause the failure, most likely on line 3: it threw.
      sum /= n;
    }
  }`);
  expect(found([...runRule(SUSPECT_FUNCTION, suspectsIn(lines))])).toEqual(wanted(expected));
});
