import { type Config, fineTuningConfig, resolveConfig } from '@faultline/config';
import { type Encoder, saveEncoder } from '@faultline/encoding';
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
import { cleanTrain } from './clean';
import { receiveRecords } from './receive';
import { SpooledSplit } from './spooled-split';
import { study } from './study';
import { WordVectors } from './word-vectors';
import { Workers } from './workers';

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
  encoder?: Encoder,
): EncodeDatasetResponse {
  return {
    dataset,
    warnings,
    vocabularySize: encoder?.shape.vocabularySize ?? 0,
    splits: SPLIT_NAMES.flatMap((name) => {
      const counts = splits[name];
      return counts ? [{ ...counts, split: SPLIT_BY_NAME[name] }] : [];
    }),
  };
}

export async function encodeDataset(
  requests: AsyncIterable<EncodeDatasetRequest>,
  { storage, settings }: ServiceContext,
  signal: AbortSignal,
): Promise<EncodeDatasetResponse> {
  const iterator = requests[Symbol.asyncIterator]();
  const { header } = ((await iterator.next()).value ?? {}) as EncodeDatasetRequest;
  if (!header) throw new InputError('the first message must be the header');
  checkName('data set', header.name);
  await checkStorage(storage);
  const { config, inherited } = await planOf(header.settings, storage);
  const failure = new AbortController();
  const stopped = AbortSignal.any([signal, failure.signal]);
  const splits = SPLIT_NAMES.map((name) => new SpooledSplit(name, stopped));
  const [train, valid, test] = splits;
  const vectors = new WordVectors(config);
  const workers = new Workers(config, settings.threads);
  try {
    await receiveRecords({ [Symbol.asyncIterator]: () => iterator }, splits, vectors);
    await cleanTrain(train, test, config);
    [config.maxTrain, config.maxValid, config.maxTest].forEach((limit, index) =>
      splits[index].sample(limit, config.sampleSeed),
    );
    for (const split of [train, valid]) split.shuffle(config.sampleSeed);

    const { encoder, ...found } = await study(splits, workers, {
      config,
      inherited,
      evaluationOnly: header.evaluationOnly,
    });
    const content = { config, ...found };
    const saved = encoder && (inherited ?? saveEncoder(config.encoder, encoder));
    const { reference, manifest } = await new DatasetRepository(storage).create(
      header.name,
      saved,
      async (write) => {
        if (encoder && !inherited && config.embeddings === 'file')
          await write('word-vectors', vectors.matching(encoder, content.warnings));
        if (saved) await write('train-instances', workers.encode(train, 'train', saved));
        if (saved) await write('valid-instances', workers.encode(valid, 'valid', saved));
        if (valid.size > 0) await write('valid-records', valid.readBytes());
        if (test.size > 0) await write('test-records', test.readBytes());
        signal.throwIfAborted();
        return content;
      },
    );
    return responseOf(reference, manifest, encoder);
  } finally {
    // Nothing may go on reading a spool that is closed.
    failure.abort();
    await workers.stop();
    for (const spooled of [...splits, vectors]) spooled.close();
  }
}
