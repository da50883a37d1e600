import { changeConfig, type Settings } from '@faultline/config';
import { Spool } from '@faultline/disk';
import { createCheckpoint } from '@faultline/network';
import { WordVector } from '@faultline/proto';
import { DatasetRepository, type JobSpec, ModelRegistry, type Storage } from '@faultline/storage';
import { superviseTraining, type Supervision } from './supervise';

/** Spools the data set, trains and publishes. Returns NAME@VERSION, or nothing if it was stopped first. */
export async function runJob(
  spec: JobSpec,
  snapshot: Buffer | undefined,
  { storage, settings: { backend, nativeDir, threads, device } }: { storage: Storage; settings: Settings },
  supervision: Supervision,
): Promise<string | undefined> {
  const config = changeConfig(spec.config);
  const datasets = new DatasetRepository(storage);
  const models = new ModelRegistry(storage.store);
  const { manifest: dataset } = await datasets.get(spec.dataset);
  const encoder = await datasets.readEncoder(dataset);
  const initial = config.init === null ? undefined : await models.read(config.init);
  const wordVectors: WordVector[] = [];
  if (config.embeddings === 'file' && !initial)
    for await (const bytes of datasets.read(spec.dataset, 'word-vectors'))
      wordVectors.push(WordVector.decode(bytes));
  const spools = { train: Spool.create(), valid: Spool.create() };
  try {
    for (const split of ['train', 'valid'] as const) {
      for await (const instance of datasets.read(spec.dataset, `${split}-instances`)) {
        if (supervision.signal.aborted) return undefined;
        spools[split].append(instance);
      }
    }
    const result = await superviseTraining(
      {
        config,
        encoder,
        snapshot,
        wordVectors,
        backend: { backend, nativeDir, threads },
        needsGpu: device === 'gpu',
        train: spools.train.handle,
        valid: spools.valid.handle,
        initialWeights: initial?.checkpoint.files['weights.bin'],
      },
      supervision,
    );
    if (!result) return undefined;
    const { weights, optimizer, calibration, training } = result;
    const checkpoint = createCheckpoint(
      // The job's id makes publishing idempotent: however often a job runs, it yields one version.
      {
        id: spec.id,
        createdAt: new Date().toISOString(),
        config,
        dataset: { reference: spec.dataset, splits: dataset.splits },
        training,
        calibration,
      },
      { 'weights.bin': weights, 'encoder.json.br': encoder, 'optimizer.bin': optimizer },
    );
    return await models.publish(spec.name, checkpoint);
  } finally {
    spools.train.close();
    spools.valid.close();
  }
}
