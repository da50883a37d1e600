import { setImmediate as pause } from 'node:timers/promises';
import type { Spool } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { DataRecord } from '@faultline/proto';
import type { EncodeDatasetRequest } from '@faultline/proto/services';
import { checkLabelled, nameOfSplit, SPLIT_NAMES } from '@faultline/records';
import type { WordVectors } from './word-vectors';

const MAX_RECORDS_PER_SPLIT = 20_000_000;
const MAX_BUSY_MS = 10;

/** Checks each record and spools it. `spools` are in the order of SPLIT_NAMES. */
export async function receiveRecords(
  requests: AsyncIterable<EncodeDatasetRequest>,
  spools: Spool[],
  vectors: WordVectors,
  needsLabels: boolean,
): Promise<void> {
  let busySince = performance.now();
  async function giveWay(): Promise<void> {
    if (performance.now() - busySince < MAX_BUSY_MS) return;
    await pause();
    busySince = performance.now();
  }
  for await (const { batch, wordVectors } of requests) {
    for (const vector of wordVectors?.vectors ?? []) {
      vectors.add(vector);
      await giveWay();
    }
    if (wordVectors) continue;
    if (!batch) throw new InputError('every message after the header must be a batch of records');
    const name = nameOfSplit(batch.split);
    if (!name) throw new InputError(`a batch must name its split: ${SPLIT_NAMES.join(', ')}`);
    const spool = spools[SPLIT_NAMES.indexOf(name)];
    for (const record of batch.records) {
      record.origin ||= `${name} split, record ${spool.length + 1}`;
      if (needsLabels || !(record.row ?? record.file)) checkLabelled(record);
      if (spool.length >= MAX_RECORDS_PER_SPLIT) {
        throw new InputError(`${record.origin}: a split holds at most ${MAX_RECORDS_PER_SPLIT} records`);
      }
      spool.append(DataRecord.encode(record).finish());
      await giveWay();
    }
  }
}
