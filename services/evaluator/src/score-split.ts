import { JavaParser, splitLines } from '@faultline/java';
import { glanceScore, type Scores, type SplitLines, tokenCount } from '@faultline/metrics';
import { DataRecord } from '@faultline/proto';
import { InferenceServiceService, type LineScore, type ScoreStreamRequest } from '@faultline/proto/services';
import { applyFixes, scoredLinesOf } from '@faultline/records';
import type { Connection } from '@faultline/rpc';

interface ScoredSplit {
  lines: SplitLines;
  /** By ranker: the model's reference, or a baseline's name. */
  scores: Record<string, Scores>;
  missing: number;
  hasFiles: boolean;
}

const BASELINES = { token_count: tokenCount, glance: glanceScore };
/** Below every real score. */
const MISSING_SCORE = -1;

/** Scores every record of a split through the inference service, and by the baselines. */
export async function scoreSplit(
  records: AsyncIterable<Buffer>,
  models: string[],
  inference: Connection,
  { withFixes, signal }: { withFixes: boolean; signal: AbortSignal },
): Promise<ScoredSplit> {
  const parser = await JavaParser.load();
  const scores = Object.fromEntries(
    [...models, ...Object.keys(BASELINES)].map((name): [string, Scores] => [name, { lines: [], fixes: [] }]),
  );
  const split: ScoredSplit = {
    lines: { labels: [], records: [], functions: [], projects: [] },
    scores,
    missing: 0,
    hasFiles: false,
  };
  const { lines } = split;
  // Replies come in the order of the requests, and each request leaves here what to do with its reply.
  const receivers: ((scoreOf: Map<number, number>) => void)[] = [];
  let functionCount = 0;

  function* requestsFor({ row, file }: DataRecord): Generator<ScoreStreamRequest> {
    const text = file ? splitLines(file.source) : [row?.instance ?? ''];
    const buggy = new Set(file ? file.buggyLines : row?.isBuggy ? [1] : []);
    const given = file ? file.scoredLines.map((group) => group.lines) : [[1]];
    const functions = file && given.length === 0 ? scoredLinesOf(parser.parseFile(file.source)) : given;
    const record = lines.projects.push((row ?? file)?.project ?? '') - 1;
    split.hasFiles ||= Boolean(file);
    for (const numbers of functions) {
      functionCount++;
      for (const number of numbers) {
        lines.labels.push(Number(buggy.has(number)));
        lines.records.push(record);
        lines.functions.push(functionCount);
        for (const [name, score] of Object.entries(BASELINES))
          scores[name].lines.push(score(text[number - 1]));
      }
    }
    const fixed =
      file && withFixes
        ? applyFixes(file, (line) => functions.some((numbers) => numbers.includes(line)))
        : undefined;
    // Labels and fixes stay here: a model is sent code alone.
    const codeOf = (source: string): DataRecord => DataRecord.create({ file: { source } });
    for (const model of models) {
      let before = new Map<number, number>();
      receivers.push((scoreOf) => {
        before = scoreOf;
        for (const number of functions.flat()) {
          split.missing += Number(model === models[0] && !scoreOf.has(number));
          scores[model].lines.push(scoreOf.get(number) ?? MISSING_SCORE);
        }
      });
      yield {
        model,
        record: file ? codeOf(file.source) : DataRecord.create({ row: { ...row, isBuggy: undefined } }),
      };

      if (!fixed?.fixes.length) continue;
      receivers.push((after) => {
        for (const [line, fixedText] of fixed.fixes) {
          const [was, is] = [before.get(line), after.get(line)];
          if (was === undefined || is === undefined) continue;
          scores[model].fixes.push([was, is]);
          if (model !== models[0]) continue;
          for (const [name, score] of Object.entries(BASELINES))
            scores[name].fixes.push([score(text[line - 1]), score(fixedText)]);
        }
      });
      yield { model, record: codeOf(fixed.source) };
    }
  }

  async function* requests(): AsyncGenerator<ScoreStreamRequest> {
    for await (const bytes of records) yield* requestsFor(DataRecord.decode(bytes));
  }
  for await (const reply of inference.exchange(InferenceServiceService.scoreStream, requests(), signal)) {
    receivers.shift()?.(new Map(reply.lines.map(({ line, score }: LineScore) => [line, score])));
  }
  return split;
}
