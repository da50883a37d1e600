import { startThreads } from '@faultline/concurrency';
import type { Config } from '@faultline/config';
import { loadEncoder } from '@faultline/encoding';
import { pMapIterable } from 'p-map';
import { encodeRecords, type EncodingTask } from './encoding-task';
import type { SpooledSplit } from './spooled-split';

const BYTES_PER_TASK = 128 * 1024;
/** Below this, starting threads takes longer than it saves. */
const MIN_BYTES_FOR_THREADS = 4 * 1024 * 1024;

async function* tasksOf(records: SpooledSplit, split: EncodingTask['split']): AsyncGenerator<EncodingTask> {
  let task: EncodingTask = { split, position: 0, records: [] };
  let size = 0;
  for await (const bytes of records.readBytes()) {
    task.records.push(bytes);
    if ((size += bytes.length) < BYTES_PER_TASK) continue;
    yield task;
    [task, size] = [{ split, position: task.position + task.records.length, records: [] }, 0];
  }
  yield task;
}

/** The split's instances, in the order of its records. */
export async function* encodeSplit(
  records: SpooledSplit,
  split: EncodingTask['split'],
  saved: Buffer,
  config: Config,
  threads?: number,
): AsyncGenerator<Uint8Array> {
  if (records.bytes < MIN_BYTES_FOR_THREADS) {
    const encoder = loadEncoder(saved);
    for await (const task of tasksOf(records, split)) yield* await encodeRecords(task, encoder, config);
    return;
  }
  const pool = await startThreads<EncodingTask, Uint8Array[]>('encoding-thread', { saved, config }, threads);
  try {
    for await (const instances of pMapIterable(tasksOf(records, split), (task) => pool.run(task), {
      concurrency: 4 * pool.size,
    }))
      yield* instances;
  } finally {
    await pool.stop();
  }
}
