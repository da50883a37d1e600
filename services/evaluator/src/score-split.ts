import { splitLines } from '@faultline/java';
import type { Scores } from '@faultline/metrics';
import { DataRecord, type SourceFile } from '@faultline/proto';
import { InferenceServiceService, type ScoreStreamResponse } from '@faultline/proto/services';
import { applyFixes } from '@faultline/records';
import type { Connection } from '@faultline/rpc';
import { BASELINES, BaselineScores } from './baseline-scores';
import type { ScoredSplit } from './scored-split';
import type { Tasks } from './tasks';

/** For each buggy line of a record that counts, what each model gave it. */
type BuggyScores = Map<number, (number | undefined)[]>;

interface FixedFile {
  code: DataRecord;
  fixes: [line: number, text: string][];
  before: BuggyScores;
  text: string[];
}

/** Below every real score. */
const MISSING_SCORE = -1;

/** Labels and fixes stay here: a model is sent code alone. */
const codeOf = (source: string): DataRecord => DataRecord.create({ file: { source } });
const scoresIn = ({ lines }: ScoreStreamResponse): Map<number, number> =>
  new Map(lines.map(({ line, score }) => [line, score]));

/** The scored lines of each function. The server has parsed the file, and says, unless it is too old to. */
async function functionsOf(
  file: SourceFile,
  { lines, functionSizes }: ScoreStreamResponse,
  tasks: Tasks,
): Promise<number[][]> {
  if (file.scoredLines.length > 0) return file.scoredLines.map((group) => group.lines);
  if (lines.length > 0 && functionSizes.length === 0) return tasks.functions(file.source);
  let end = 0;
  return functionSizes.map((size) => lines.slice(end, (end += size)).map(({ line }) => line));
}

/** Sends each item's code to every model, and yields the item with their replies. */
async function* askModels<Item extends { code: DataRecord }>(
  items: AsyncIterable<Item>,
  models: string[],
  inference: Connection,
  signal: AbortSignal,
): AsyncGenerator<[Item, ScoreStreamResponse[]]> {
  // Replies come in the order of the requests.
  const waiting: Item[] = [];
  async function* requests(): AsyncGenerator<{ model: string; record: DataRecord }> {
    for await (const item of items) {
      waiting.push(item);
      for (const model of models) yield { model, record: item.code };
    }
  }
  const replies: ScoreStreamResponse[] = [];
  for await (const reply of inference.exchange(InferenceServiceService.scoreStream, requests(), signal))
    if (replies.push(reply) === models.length) yield [waiting.splice(0, 1)[0], replies.splice(0)];
}

/** Scores every record of a split through the inference service, and by the baselines. */
export async function scoreSplit(
  readRecords: () => AsyncIterable<Buffer>,
  models: string[],
  inference: Connection,
  { withFixes, tasks, signal }: { withFixes: boolean; tasks: Tasks; signal: AbortSignal },
): Promise<ScoredSplit> {
  const scores = Object.fromEntries(
    [...models, ...BASELINES].map((name): [string, Scores] => [name, { lines: [], fixes: [] }]),
  );
  const split: ScoredSplit = {
    lines: { labels: [], records: [], functions: [], projects: [] },
    scores,
    missing: 0,
    hasFiles: false,
  };
  const { lines } = split;
  const beforeFixes: BuggyScores[] = [];
  const baselines = new BaselineScores(tasks);
  let functionCount = 0;

  async function* originals(): AsyncGenerator<DataRecord & { code: DataRecord }> {
    for await (const bytes of readRecords()) {
      const record = DataRecord.decode(bytes);
      const { row, file } = record;
      yield {
        ...record,
        code: file ? codeOf(file.source) : DataRecord.create({ row: { ...row, isBuggy: undefined } }),
      };
    }
  }
  for await (const [{ row, file }, replies] of askModels(originals(), models, inference, signal)) {
    const text = file ? splitLines(file.source) : [row?.instance ?? ''];
    const buggy = new Set(file ? file.buggyLines : row?.isBuggy ? [1] : []);
    const record = lines.projects.push((row ?? file)?.project ?? '') - 1;
    const given = replies.map(scoresIn);
    split.hasFiles ||= Boolean(file);
    beforeFixes.push(new Map());
    for (const numbers of file ? await functionsOf(file, replies[0], tasks) : [[1]]) {
      functionCount++;
      for (const number of numbers) {
        lines.labels.push(Number(buggy.has(number)));
        lines.records.push(record);
        lines.functions.push(functionCount);
        await baselines.add(text[number - 1]);
        models.forEach((model, at) => scores[model].lines.push(given[at].get(number) ?? MISSING_SCORE));
        split.missing += Number(!given[0].has(number));
        if (buggy.has(number))
          beforeFixes[record].set(
            number,
            given.map((scoreOf) => scoreOf.get(number)),
          );
      }
    }
  }
  for (const [name, all] of Object.entries(await baselines.all())) scores[name].lines = all;
  if (!withFixes || !split.hasFiles) return split;

  // A pass of its own, because which fixes count is known only from the replies above.
  async function* fixedFiles(): AsyncGenerator<FixedFile> {
    let record = 0;
    for await (const bytes of readRecords()) {
      const [{ file }, before] = [DataRecord.decode(bytes), beforeFixes[record++]];
      if (!file) continue;
      const { source, fixes } = applyFixes(file, (line) => before.has(line));
      if (fixes.length > 0) yield { code: codeOf(source), fixes, before, text: splitLines(file.source) };
    }
  }
  const [buggyLines, fixedLines] = [new BaselineScores(tasks), new BaselineScores(tasks)];
  for await (const [{ fixes, before, text }, replies] of askModels(fixedFiles(), models, inference, signal)) {
    for (const [at, after] of replies.map(scoresIn).entries()) {
      for (const [line, fixedText] of fixes) {
        const [was, is] = [before.get(line)?.[at], after.get(line)];
        if (was === undefined || is === undefined) continue;
        scores[models[at]].fixes.push([was, is]);
        if (at > 0) continue;
        await buggyLines.add(text[line - 1]);
        await fixedLines.add(fixedText);
      }
    }
  }
  const [buggy, fixed] = [await buggyLines.all(), await fixedLines.all()];
  for (const name of BASELINES) scores[name].fixes = buggy[name].map((was, at) => [was, fixed[name][at]]);
  return split;
}
