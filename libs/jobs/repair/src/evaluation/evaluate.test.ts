import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRecords } from '@faultline/datasets';
import { Failure, InputError } from '@faultline/errors';
import { suggestionEvaluationText } from '@faultline/reports';
import { needJdk, temporaryFolder } from '@faultline/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import type { SuggestionRequest } from '../suggestion';
import { evaluateFixes, type FixEvaluationOptions } from './evaluate';
import { chooseFixes } from './known-fixes';

const folder = temporaryFolder();
const [BUG, FIX] = ['    return a - b;', '    return a + b;'];
const source = `import gone.Library;\r\nclass Sum {\r\n  int of(int a, int b) {\r\n${BUG}\r\n  }\r\n}\r\n`;
const record = { source, buggy_lines: [4], fixed_lines: [FIX] };
const wrong = (count: number) => Array.from({ length: count }, (_, number) => `return a * ${number};`);

async function choose(records: object[], limit?: number) {
  const dataPath = join(folder, 'fixes.jsonl');
  writeFileSync(dataPath, records.map((each) => JSON.stringify(each)).join('\n'));
  const read = [];
  for await (const each of readRecords(dataPath, { labelled: true })) read.push({ ...each, dataPath });
  return chooseFixes(read, limit);
}

/** Evaluates a suggester that gives these answers in turn. */
async function evaluate(
  records: object[],
  answers: (string[] | Error)[],
  options: FixEvaluationOptions = {},
) {
  const [warnings, requests]: [string[], SuggestionRequest[]] = [[], []];
  async function suggest(request: SuggestionRequest) {
    const answer = answers[requests.push(request) - 1];
    if (answer instanceof Error) throw answer;
    return answer.map((text) => ({ text, score: 0.5, origin: 'pattern' as const }));
  }
  const result = await evaluateFixes(
    await choose(records),
    { model: 'scripted', suggest },
    { compile: false, onWarning: (message) => warnings.push(message), ...options },
  );
  return { ...result, warnings, requests, text: suggestionEvaluationText(result) };
}

afterEach(() => vi.unstubAllEnvs());

describe('choosing records', () => {
  const unfit = [
    { instance: 'a++;', context_before: '', context_after: '', is_buggy: 1 },
    { source, buggy_lines: [] },
    { source, buggy_lines: [3, 4], fixed_lines: ['', FIX] },
    { source, buggy_lines: [4] },
    { ...record, fixed_lines: ['return a-b; // as meant'] },
  ];

  it('counts each that it leaves out, by the reason', async () => {
    expect(await choose([...unfit, record])).toMatchObject({
      records: 6,
      fixes: [{ line: 4, before: BUG, after: FIX }],
      leftOut: { rows: 1, not_one_line: 2, no_fix: 1, same_tokens: 1, over_limit: 0 },
    });
  });

  it('says what it found if none is fit', async () => {
    await expect(choose(unfit)).rejects.toThrow(/5 records: 1 in the rows format, 2 without exactly one/);
  });

  it('samples the same records every time, from the whole file and in its order', async () => {
    const many = Array.from({ length: 100 }, (_, id) => ({ ...record, id }));
    const { fixes, leftOut } = await choose(many, 10);
    const ids = fixes.map(({ fields }) => Number(fields.id));
    expect([ids.length, leftOut.over_limit]).toEqual([10, 90]);
    expect(ids).toEqual([...ids].sort((a, b) => a - b));
    expect(ids.at(-1)).toBeGreaterThan(50);
    expect((await choose(many, 10)).fixes).toEqual(fixes);
  });
});

it('finds the fix at each depth, and counts a refused line as a miss', async () => {
  const answers = [
    ['return a+b;'],
    [...wrong(4), FIX],
    [...wrong(49), FIX],
    wrong(50),
    new InputError('no code'),
  ];
  const result = await evaluate(Array(5).fill(record), answers);
  expect(result.requests[0]).toEqual({ source, line: 4, top: 50 });
  expect(result).toMatchObject({
    fixes: 5,
    without_suggestions: 1,
    suggestions: { exact_match: { 1: 0.2, 5: 0.4, 50: 0.6 } },
    unchanged: { exact_match: { 1: 0, 5: 0, 50: 0 }, codebleu: { syntax: 1 } },
    warnings: [expect.stringMatching(/fixes.jsonl, line 5: counted as a miss: no code/)],
  });
  expect(result.text).toMatch(/exact match at 5 +0.400 +0.000/);
});

it('gives BLEU and CodeBLEU for the first suggestion', async () => {
  const { suggestions, unchanged } = await evaluate([record], [[FIX, ...wrong(3)]]);
  expect([suggestions.bleu, suggestions.codebleu.ngram]).toEqual([100, 1]);
  expect(unchanged.bleu).toBeLessThan(100);
});

it('stops if the suggester breaks down, as that is no miss', async () => {
  await expect(evaluate([record], [new Failure('unavailable', 'gone')])).rejects.toThrow('gone');
});

it('does not measure compiling without a JDK, and says so', async () => {
  vi.stubEnv('JAVA_HOME', folder);
  const { suggestions, text } = await evaluate([record], [[FIX]], { compile: true });
  expect(suggestions.compiles).toBeNull();
  expect(text).toMatch(/compiles: not measured: compiling needs a JDK/);
});

describe('with a JDK', () => {
  needJdk();

  it('counts only new errors, in the first five suggestions', async () => {
    const lines = ['return a + c;', 'return "a";', ...wrong(3), 'return;'];
    expect(await evaluate([record], [lines], { compile: true })).toMatchObject({
      suggestions: { compiles: 0.6 },
      unchanged: { compiles: 1 },
      compile: { records: 1, suggestions: 5, failed: 0, not_measured: null },
    });
  });
});

describe('checks', () => {
  const checked = { ...record, path: 'src/Sum.java', check: 'grep -q "+" src/Sum.java' };
  const lines = ['return b + a;', FIX, ...wrong(3), 'return 0 + a + b;'];

  it('do not run unless asked for', async () => {
    const mark = join(folder, 'ran');
    const { suggestions, checks } = await evaluate([{ ...checked, check: `touch ${mark}` }], [lines]);
    expect([existsSync(mark), suggestions.pass_at]).toEqual([false, null]);
    expect(checks.not_measured).toMatch(/give --run-checks to run the commands in 1 record/);
  });

  it('give pass@k over the records that have one', async () => {
    const result = await evaluate([checked, checked, record], [lines, [], lines], {
      runChecks: true,
      checkTop: 5,
    });
    // Two of five pass for the first record, and the second has no suggestion.
    expect(result.suggestions.pass_at).toEqual({ 1: expect.closeTo(0.2), 5: 0.5 });
    expect(result.unchanged.pass_at).toEqual({ 1: 0, 5: 0 });
    expect(result.checks).toEqual({ top: 5, records: 2, suggestions: 5, failed: 0, not_measured: null });
  });

  it("run in a copy of check_root, which is found from the data file, on the record's source", async () => {
    mkdirSync(join(folder, 'project/src'), { recursive: true });
    writeFileSync(join(folder, 'project/src/Sum.java'), 'another version');
    writeFileSync(join(folder, 'project/expected'), source.replace(BUG, FIX));
    const inProject = { ...checked, check_root: 'project', check: 'cmp expected src/Sum.java' };
    const { suggestions } = await evaluate([inProject], [lines], { runChecks: true, checkTop: 2 });
    expect(suggestions.pass_at).toEqual({ 1: 0.5, 2: 1 });
    expect(readFileSync(join(folder, 'project/src/Sum.java'), 'utf8')).toBe('another version');
  });

  it('are left out, aloud, if they cannot tell the bug from its fix', async () => {
    const records = ['true', 'echo broken; false', './absent'].map((check) => ({ ...checked, check }));
    expect(await evaluate(records, [lines, lines, lines], { runChecks: true })).toMatchObject({
      suggestions: { pass_at: null },
      checks: { records: 0, failed: 3, not_measured: 'no record could be tried' },
      warnings: [
        expect.stringMatching(/line 1: left out of pass@k: its check passes without any fix/),
        expect.stringMatching(/line 2: .* fails with the real fix \(exit code 1: broken\)/),
        expect.stringMatching(/line 3: .* cannot start/),
      ],
    });
  });

  it.each([
    [{ check: ['make'] }, /line 2: check must be text/],
    [{ path: '' }, /line 2: a check needs the field path/],
    [{ path: '../Sum.java' }, /line 2: path must be relative and stay inside/],
    [{ check_root: 'absent' }, /line 2: check_root and path lead to .*absent.src.Sum.java, which is no file/],
  ])('with %j are refused before any work', async (fields, message) => {
    await expect(evaluate([checked, { ...checked, ...fields }], [], { runChecks: true })).rejects.toThrow(
      message,
    );
  });
});
