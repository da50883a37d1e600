import { FairSemaphore, startThreads } from '@faultline/concurrency';
import { type Config, fineTuningConfig, resolveConfig } from '@faultline/config';
import { Spool } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import type { Settings } from '@faultline/proto';
import type { EncodeDatasetRequest, EncodeDatasetResponse } from '@faultline/proto/services';
import { SPLIT_BY_NAME, SPLIT_NAMES } from '@faultline/records';
import type { ServiceContext } from '@faultline/rpc';
import {
  checkName,
  checkStorage,
  type DatasetManifest,
  DatasetRepository,
  ModelRegistry,
  type Storage,
} from '@faultline/storage';
import type { JobPlan, Prepared, StreamName } from './dataset-job';
import type { JobStep } from './dataset-thread';
import { receiveRecords } from './receive';
import { WordVectors } from './word-vectors';

const SMALL_DATASET_BYTES = 1024 * 1024;
/** Of each size, so that a small data set never waits for a large one. */
const JOBS_AT_ONCE = 2;

/** A model that is to be fine-tuned brings its settings, and its encoder, which its weights depend on. */
export async function planOf(
  settings: Settings | undefined,
  storage: Storage,
): Promise<{ config: Config; inherited?: Buffer }> {
  const init = settings?.overrides?.init as unknown;
  if (typeof init !== 'string') return { config: resolveConfig(settings?.preset, settings?.overrides) };
  const { reference, checkpoint } = await new ModelRegistry(storage.store).read(init);
  const config = fineTuningConfig(checkpoint.manifest.config, settings?.preset, {
    ...settings?.overrides,
    init: reference,
  });
  return { config, inherited: checkpoint.files['encoder.json.br'] };
}

function responseOf(
  dataset: string,
  { splits, warnings }: DatasetManifest,
  vocabularySize: number,
): EncodeDatasetResponse {
  return {
    dataset,
    warnings,
    vocabularySize,
    splits: SPLIT_NAMES.flatMap((name) => {
      const counts = splits[name];
      return counts ? [{ ...counts, split: SPLIT_BY_NAME[name] }] : [];
    }),
  };
}

/** The work is done on a thread of its own, which ends when the signal fires. This thread only stores. */
async function runJob(
  name: string,
  plan: JobPlan,
  storage: Storage,
  signal: AbortSignal,
): Promise<EncodeDatasetResponse> {
  const thread = await startThreads<JobStep, unknown>('dataset-thread', plan, 1);
  signal.addEventListener('abort', () => void thread.stop());
  async function* messagesOf(stream: StreamName): AsyncGenerator<Uint8Array> {
    for (let some; (some = (await thread.run(stream)) as Uint8Array[]).length > 0;) yield* some;
  }
  try {
    signal.throwIfAborted();
    const { savedEncoder, vocabularySize, splits, streams } = (await thread.run('prepare')) as Prepared;
    const { reference, manifest } = await new DatasetRepository(storage).create(
      name,
      savedEncoder && Buffer.from(savedEncoder),
      async (write) => {
        for (const stream of streams) await write(stream, messagesOf(stream));
        return { config: plan.config, splits, warnings: (await thread.run('warnings')) as string[] };
      },
    );
    return responseOf(reference, manifest, vocabularySize);
  } catch (error) {
    signal.throwIfAborted();
    throw error;
  } finally {
    await thread.stop();
  }
}

export function createDatasetEncoder({
  storage,
  settings,
}: ServiceContext): (
  requests: AsyncIterable<EncodeDatasetRequest>,
  signal: AbortSignal,
  caller: string,
) => Promise<EncodeDatasetResponse> {
  const [small, large] = [new FairSemaphore(JOBS_AT_ONCE), new FairSemaphore(JOBS_AT_ONCE)];
  return async (requests, signal, caller) => {
    const iterator = requests[Symbol.asyncIterator]();
    const { header } = ((await iterator.next()).value ?? {}) as EncodeDatasetRequest;
    if (!header) throw new InputError('the first message must be the header');
    checkName('data set', header.name);
    await checkStorage(storage);
    const { config, inherited } = await planOf(header.settings, storage);
    const [splits, vectors] = [SPLIT_NAMES.map(() => Spool.create()), Spool.create()];
    try {
      await receiveRecords(
        { [Symbol.asyncIterator]: () => iterator },
        splits,
        new WordVectors(config, vectors),
        config.encoder !== 'language',
      );
      const plan: JobPlan = {
        config,
        inherited,
        evaluationOnly: header.evaluationOnly,
        threads: settings.threads,
        splits: splits.map(({ handle }) => handle),
        vectors: vectors.handle,
      };
      const bytes = plan.splits.reduce((sum, { ends }) => sum + (ends.at(-1) ?? 0), 0);
      const slots = bytes <= SMALL_DATASET_BYTES ? small : large;
      return await slots.run(caller, signal, () => runJob(header.name, plan, storage, signal));
    } finally {
      for (const spool of [...splits, vectors]) spool.close();
    }
  };
}
