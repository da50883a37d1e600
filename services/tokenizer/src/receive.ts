import { InputError } from '@faultline/errors';
import type { EncodeDatasetRequest } from '@faultline/proto/services';
import { checkLabelled, nameOfSplit, SPLIT_NAMES } from '@faultline/records';
import type { SpooledSplit } from './spooled-split';
import type { WordVectors } from './word-vectors';

const MAX_RECORDS_PER_SPLIT = 20_000_000;

/** Checks each record and spools it. */
export async function receiveRecords(
  requests: AsyncIterable<EncodeDatasetRequest>,
  splits: SpooledSplit[],
  vectors: WordVectors,
): Promise<void> {
  for await (const { batch, wordVectors } of requests) {
    for (const vector of wordVectors?.vectors ?? []) vectors.add(vector);
    if (wordVectors) continue;
    if (!batch) throw new InputError('every message after the header must be a batch of records');
    const split = splits.find(({ name }) => name === nameOfSplit(batch.split));
    if (!split) throw new InputError(`a batch must name its split: ${SPLIT_NAMES.join(', ')}`);
    for (const record of batch.records) {
      record.origin ||= `${split.name} split, record ${split.received + 1}`;
      checkLabelled(record);
      if (split.received >= MAX_RECORDS_PER_SPLIT) {
        throw new InputError(`${record.origin}: a split holds at most ${MAX_RECORDS_PER_SPLIT} records`);
      }
      split.add(record);
    }
  }
}
