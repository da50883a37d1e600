import type { ReadRecord } from '@faultline/datasets';
import type { ModelOptions } from './model';
import { scoreBatches } from './models/score-batches';
import { eachInWorkspace } from './session/workspace';

/** A row has a `score`, and a file has `scores` by line. */
export type Prediction = Pick<ReadRecord, 'id'> &
  ({ score: number } | { scores: Record<string, number> }) & { warnings?: string[] };

const RECORDS_PER_BATCH = 64;

async function* batchesOf(records: AsyncIterable<ReadRecord>): AsyncGenerator<ReadRecord[]> {
  const batch: ReadRecord[] = [];
  for await (const read of records) if (batch.push(read) === RECORDS_PER_BATCH) yield batch.splice(0);
  yield batch;
}

/** Scores the records of a data file, in their order. */
export function predict(
  records: AsyncIterable<ReadRecord>,
  options: ModelOptions = {},
): AsyncGenerator<Prediction> {
  return eachInWorkspace(options, async function* (workspace) {
    const scorer = await workspace.scorer(options);
    for await (const [batch, results] of scoreBatches(batchesOf(records), scorer, workspace.settings)) {
      for (const [index, { lines, warnings }] of results.entries()) {
        const { id, record } = batch[index];
        for (const warning of warnings) options.onWarning?.(`${record.origin}: ${warning}`);
        const scores = record.row
          ? { score: lines[0].score }
          : { scores: Object.fromEntries(lines.map(({ line, score }) => [line, score])) };
        yield { id, ...scores, ...(warnings.length > 0 && { warnings }) };
      }
    }
  });
}
