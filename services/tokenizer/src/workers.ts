import { startThreads, type Threads } from '@faultline/concurrency';
import type { Config } from '@faultline/config';
import { pMapIterable } from 'p-map';
import {
  type EncodingTask,
  RecordWork,
  type StoredRecord,
  type ParsedRecord,
  type ParsingTask,
} from './record-work';
import type { SpooledSplit } from './spooled-split';

type Task = ParsingTask | EncodingTask;
type Batch = Pick<EncodingTask, 'position' | 'records'>;

const BYTES_PER_TASK = 256 * 1024;
const TASKS_PER_THREAD = 8;
/** Below this, starting threads takes longer than it saves. */
const MIN_BYTES_FOR_THREADS = 4 * 1024 * 1024;

async function* batchesOf(split: SpooledSplit): AsyncGenerator<Batch> {
  let [position, records, size] = [0, [] as StoredRecord[], 0];
  for await (const stored of split.readStored()) {
    records.push(stored);
    if ((size += stored.record.length) < BYTES_PER_TASK) continue;
    yield { position, records };
    [position, records, size] = [position + records.length, [], 0];
  }
  yield { position, records };
}

/** Parses and encodes the splits of one data set: on threads, once a split is large. Results come in order. */
export class Workers {
  private readonly here: RecordWork;
  private threads?: Promise<Threads<Task, unknown[]>>;

  constructor(
    private readonly config: Config,
    private readonly threadCount?: number,
  ) {
    this.here = new RecordWork(config);
  }

  parse(split: SpooledSplit, keep: ParsingTask['keep']): AsyncGenerator<ParsedRecord> {
    return this.map(
      split,
      ({ records }) => ({ keep, records }),
      (task) => this.here.parse(task),
    );
  }

  encode(records: SpooledSplit, split: EncodingTask['split'], saved: Buffer): AsyncGenerator<Uint8Array> {
    // Shared, so that no task copies it.
    const savedEncoder = new Uint8Array(new SharedArrayBuffer(saved.length));
    savedEncoder.set(saved);
    return this.map(
      records,
      (batch) => ({ ...batch, split, savedEncoder }),
      (task) => this.here.encode(task),
    );
  }

  async stop(): Promise<void> {
    await (await this.threads)?.stop();
  }

  private async *map<Kind extends Task, Result>(
    split: SpooledSplit,
    taskOf: (batch: Batch) => Kind,
    runHere: (task: Kind) => Promise<Result[]>,
  ): AsyncGenerator<Result> {
    if (split.bytes >= MIN_BYTES_FOR_THREADS)
      this.threads ??= startThreads('encoding-thread', this.config, this.threadCount);
    const threads = await this.threads;
    const run = threads ? (task: Kind) => threads.run(task) as Promise<Result[]> : runHere;
    const concurrency = threads ? TASKS_PER_THREAD * threads.size : 1;
    for await (const results of pMapIterable(batchesOf(split), (batch) => run(taskOf(batch)), {
      concurrency,
    }))
      yield* results;
  }
}
