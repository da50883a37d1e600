import { type Config, fineTuningConfig, resolveConfig } from '@faultline/config';
import { type Encoder, fitEncoder, loadEncoder, saveEncoder } from '@faultline/encoding';
import { InputError } from '@faultline/errors';
import { JavaParser } from '@faultline/java';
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
import { cleanTrain, overlapWarnings } from './clean';
import { encodeSplit } from './encode-split';
import { receiveRecords } from './receive';
import { SpooledSplit } from './spooled-split';
import { surveySplit } from './survey';
import { WordVectors } from './word-vectors';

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
  const splits = SPLIT_NAMES.map((name) => new SpooledSplit(name, signal));
  const [train, valid, test] = splits;
  const vectors = new WordVectors(config);
  try {
    await receiveRecords({ [Symbol.asyncIterator]: () => iterator }, splits, vectors);
    await cleanTrain(train, test, config);
    [config.maxTrain, config.maxValid, config.maxTest].forEach((limit, index) =>
      splits[index].sample(limit, config.sampleSeed),
    );
    for (const split of [train, valid]) split.shuffle(config.sampleSeed);

    const required = header.evaluationOnly ? [test] : [train, valid];
    const content = {
      config,
      splits: {} as DatasetManifest['splits'],
      warnings: await overlapWarnings(splits),
    };
    for (const split of splits.filter((each) => required.includes(each) || each.received > 0)) {
      const needsBothClasses = split === test || config.labelWeight > 0;
      content.splits[split.name] = await surveySplit(
        split,
        await JavaParser.load(),
        needsBothClasses,
        content.warnings,
      );
    }

    let encoder: Encoder | undefined;
    if (!header.evaluationOnly)
      encoder = inherited ? loadEncoder(inherited) : await fitEncoder(config, train, valid);
    const saved = encoder && (inherited ?? saveEncoder(config.encoder, encoder));
    const { reference, manifest } = await new DatasetRepository(storage).create(
      header.name,
      saved,
      async (write) => {
        if (encoder && !inherited && config.embeddings === 'file')
          await write('word-vectors', vectors.matching(encoder, content.warnings));
        if (saved)
          await write('train-instances', encodeSplit(train, 'train', saved, config, settings.threads));
        if (saved)
          await write('valid-instances', encodeSplit(valid, 'valid', saved, config, settings.threads));
        if (valid.size > 0) await write('valid-records', valid.readBytes());
        if (test.size > 0) await write('test-records', test.readBytes());
        signal.throwIfAborted();
        return content;
      },
    );
    return responseOf(reference, manifest, encoder);
  } finally {
    for (const spooled of [...splits, vectors]) spooled.close();
  }
}
