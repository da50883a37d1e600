import { JavaParser } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { afterEach, expect, it, vi } from 'vitest';
import { scoreSplit } from './score-split';
import { TASKS } from './tasks';

const source = 'class A {\n  int f() {\n    g();\n    return 1;\n  }\n  void h() {\n    g();\n  }\n}';
const file = { source, project: 'p', buggyLines: [1, 4], fixedLines: ['class B {', '    return 100;'] };

/** A line's score is its length, and for the model "double" twice that. */
async function scoreWith(record, functionSizes, lines = [3, 4, 7]) {
  const sent = [];
  async function* exchange(_, requests) {
    for await (const { model, record } of requests) {
      sent.push(record);
      const text = record.file.source.split('\n');
      const scoreOf = (line) => text[line - 1].length * (model === 'double' ? 2 : 1);
      yield { functionSizes, lines: lines.map((line) => ({ line, score: scoreOf(line) })) };
    }
  }
  async function* records() {
    yield DataRecord.encode(DataRecord.create({ file: record })).finish();
  }
  return {
    sent,
    ...(await scoreSplit(records, ['single', 'double'], { exchange }, { withFixes: true, tasks: TASKS })),
  };
}

afterEach(() => vi.restoreAllMocks());

it("takes a file's functions from the server, and parses nothing", async () => {
  const parse = vi.spyOn(JavaParser.prototype, 'parseFile');
  const { lines, scores } = await scoreWith(file, [2, 1]);
  expect(lines).toEqual({ labels: [0, 1, 0], records: [0, 0, 0], functions: [1, 1, 2], projects: ['p'] });
  expect(scores.single).toEqual({ lines: [8, 13, 8], fixes: [[13, 15]] });
  expect(scores.double).toEqual({ lines: [16, 26, 16], fixes: [[26, 30]] });
  expect(scores.token_count.fixes).toHaveLength(1);
  expect(parse).not.toHaveBeenCalled();
});

it('finds the same functions itself when the server is too old to say', async () => {
  expect(await scoreWith(file, [])).toEqual(await scoreWith(file, [2, 1]));
});

it('sends code alone, and applies no fix outside functions', async () => {
  const { sent } = await scoreWith(file, [2, 1]);
  const fixed = source.replace('return 1', 'return 100');
  expect(sent).toEqual(
    [source, source, fixed, fixed].map((source) => DataRecord.create({ file: { source } })),
  );
});

it('ranks last a labelled line that gets no score', async () => {
  const { missing, scores } = await scoreWith({ ...file, scoredLines: [{ lines: [3, 4] }] }, [1], [3]);
  expect(missing).toBe(1);
  expect(scores.single).toEqual({ lines: [8, -1], fixes: [] });
});
