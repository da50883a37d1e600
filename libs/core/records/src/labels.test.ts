import { JavaParser } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { expect, it } from 'vitest';
import { applyFixes, countLabels, labelProblemOf, labelsOf } from './labels';
import { scoredLinesOf } from './parse-record';

const parser = await JavaParser.load();
const source = 'class A {\n  int f() {\n    g();\n    return 1; } int h() { return 2;\n  }\n}';
const recordOf = (fields) => DataRecord.create({ file: { source, ...fields } });

it('lists a line that two functions share for the first alone', () => {
  expect(scoredLinesOf(parser.parseFile(source))).toEqual([[3, 4]]);
});

it('counts a buggy line once, and apart if no model is asked about it', () => {
  const expected = { labelledLines: 2, buggyLines: 1, unscoredBuggyLines: 1 };
  expect(countLabels(recordOf({ buggyLines: [1, 3, 3] }), parser)).toEqual(expected);
});

it('leaves unlabelled what scored_lines leaves out', () => {
  const record = recordOf({ buggyLines: [3, 4], scoredLines: [{ lines: [2, 4] }] });
  expect([2, 3, 4].map(labelsOf(record.file))).toEqual([0, -1, 1]);
  expect(countLabels(record, parser)).toEqual({ labelledLines: 2, buggyLines: 1, unscoredBuggyLines: 1 });
});

it('counts the line after missing code as buggy only when asked', () => {
  const { file } = recordOf({ buggyLines: [3], missingBefore: [4] });
  expect([3, 4].map(labelsOf(file))).toEqual([1, 0]);
  expect([3, 4].map(labelsOf(file, true))).toEqual([1, 1]);
});

it.each([
  [recordOf({ missingBefore: [9] }), 'missing_before names line 9, but the source has lines 1 to 6'],
  [recordOf({ buggyLines: [7] }), 'buggy_lines names line 7, but the source has lines 1 to 6'],
  [recordOf({ buggyLines: [3], fixedLines: ['a', 'b'] }), 'fixed_lines has 2 entries, but buggy_lines has 1'],
  [DataRecord.create({ row: { instance: 'f();' } }), 'is_buggy is missing'],
  [recordOf({ buggyLines: [6] }), undefined],
])('says what is wrong with labels (%#)', (record, problem) => expect(labelProblemOf(record)).toBe(problem));

it('applies only wanted fixes that put one line in place of one', () => {
  const fields = { source: 'a\nb\nc\nd', buggyLines: [1, 2, 3, 4], fixedLines: ['A\n', '', 'C\nC', 'D'] };
  expect(applyFixes(recordOf(fields).file, (line) => line < 4)).toEqual({
    source: 'A\nb\nc\nd',
    fixes: [[1, 'A']],
  });
});
