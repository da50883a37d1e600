import { markedCode } from '@faultline/testing';
import { expect, it } from 'vitest';
import { runRule } from '../rule';
import { READ_FIRST } from './read-first';
import { READ_FUNCTION_FIRST } from './read-function-first';

/** An order in which only the line that divides is listed, first of four. */
function orderOf(lines: string[], history: unknown[] = []) {
  const index = lines.findIndex((text) => text.includes(' / '));
  const common = { path: 'A.java', function: 'mean', priority: 0.5, reasons: ['fixed twice'] };
  const finding = { ...common, line: index + 1, text: lines[index].trim(), score: 0.25, percentile: 99 };
  return {
    findings: [finding],
    functions: [{ ...common, line: 2, end_line: 4, lines: [finding] }],
    summary: { lines: 4, functions: 1 },
    history,
    details: new Map([['A.java', { text: lines, drivers: new Map() }]]),
    rankOf: () => 2,
    occurrenceOf: () => 1,
  };
}

const found = (diagnostics) => [...diagnostics].map(({ range, message }) => [range.line, message]);
const wanted = (expected) => expected.map(({ line, says }) => [line, expect.stringMatching(says)]);

it('read-first names a ranked line, and gives reasons where there is history', () => {
  const { lines, expected } = markedCode(`class A {
    int mean(int sum, int n) {
      return sum / n; // finding: Read this line of mean early: score 0.250, percentile 99.0. Why: fixed twice.
    }
  }`);
  const diagnostics = [...runRule(READ_FIRST, orderOf(lines, ['a repository']))];
  expect(found(diagnostics)).toEqual(wanted(expected));
  expect(diagnostics[0].standing).toMatchObject({ rank: 2, level: 75 });
  expect(diagnostics[0].excerpt.map(({ line, isContext }) => [line, !!isContext])).toEqual([
    [2, true],
    [3, false],
    [4, true],
  ]);
  expect([...runRule(READ_FIRST, orderOf(lines))][0].message).not.toContain('Why');
});

it('read-function-first names a function and the line to start from', () => {
  const { lines, expected } = markedCode(`class A {
    int mean(int sum, int n) { // finding: Read mean early, from line 3: fixed twice.
      return sum / n;
    }
  }`);
  expect(found(runRule(READ_FUNCTION_FIRST, orderOf(lines)))).toEqual(wanted(expected));
});
