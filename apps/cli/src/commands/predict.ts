import type { ReadRecord } from '@faultline/datasets';
import { openScorer, type Scorer, type ScorerChoice } from '@faultline/scan';
import { DataReader, type ReaderOptions } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { settingsOf } from '../settings';
import { print, warn } from '../terminal/output';

const RECORDS_PER_BATCH = 64;

async function printScores(scorer: Scorer, batch: ReadRecord[]): Promise<void> {
  const results = await scorer.score(batch.map(({ record }) => ({ record })));
  for (const [index, { lines, warnings }] of results.entries()) {
    const { id, record } = batch[index];
    for (const warning of warnings) warn(`${record.origin}: ${warning}`);
    const scores = record.row
      ? { score: lines[0].score }
      : { scores: Object.fromEntries(lines.map(({ line, score }) => [line, score])) };
    await print(JSON.stringify({ id, ...scores, ...(warnings.length > 0 && { warnings }) }));
  }
}

export async function predict(
  path: string,
  options: CommonOptions & ScorerChoice & ReaderOptions,
): Promise<void> {
  const scorer = await openScorer(options, settingsOf(options));
  const batch: ReadRecord[] = [];
  let isEmpty = true;
  for await (const read of new DataReader(options).read(path, false)) {
    isEmpty = false;
    if (batch.push(read) === RECORDS_PER_BATCH) await printScores(scorer, batch.splice(0));
  }
  await printScores(scorer, batch);
  if (isEmpty) warn(`${path} holds no records`);
  scorer.close();
}
