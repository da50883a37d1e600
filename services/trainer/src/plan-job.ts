import { changeConfig, type Config, DATA_KEYS, fineTuningConfig, resolveConfig } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { architectureOf } from '@faultline/network';
import type { StartTrainingRequest } from '@faultline/proto/services';
import {
  checkModelName,
  DatasetRepository,
  type JobSpec,
  ModelRegistry,
  type Storage,
} from '@faultline/storage';

/** Settles every name and setting of a request, so that a bad one is refused at once and not by a later trainer. */
export async function planJob(
  { name, dataset, settings }: StartTrainingRequest,
  storage: Storage,
): Promise<Pick<JobSpec, 'name' | 'dataset' | 'config'>> {
  checkModelName(name);
  const { reference, manifest } = await new DatasetRepository(storage).get(dataset);
  if (!manifest.streams['train-instances']?.count)
    throw new InputError(`data set ${reference} has nothing to train on`);
  const made = changeConfig(manifest.config);
  const asked: Record<string, unknown> = settings?.overrides ?? {};
  const { init = made.init, ...overrides } = asked;
  const fixedKeys = DATA_KEYS.filter((key) => key !== 'init');
  // A model may leave out an input that the data set has.
  const isLeftOut = (key: string): boolean =>
    (key === 'syntax' || key === 'naturalness') && overrides[key] === false;
  const changed = fixedKeys.find(
    (key) => key in overrides && overrides[key] !== made[key] && !isLeftOut(key),
  );
  if (changed)
    throw new InputError(
      `data set ${reference} was made with ${changed}=${made[changed]}: tokenize again to change it`,
    );
  const given = { ...Object.fromEntries(fixedKeys.map((key) => [key, made[key]])), ...overrides, init };

  let config: Config;
  if (typeof init === 'string') {
    const parent = await new ModelRegistry(storage.store).describe(init);
    if (parent.manifest.checksums['encoder.json.br'] !== manifest.encoderSha256) {
      throw new InputError(
        `data set ${reference} does not use the encoder of ${parent.reference}: tokenize with --init ${init}`,
      );
    }
    config = fineTuningConfig(
      parent.manifest.config,
      settings?.preset,
      { ...given, init: parent.reference },
      made,
    );
  } else config = settings?.preset ? resolveConfig(settings.preset, given) : changeConfig(made, given);
  architectureOf(config);
  if (
    config.embeddings === 'file' &&
    !config.init &&
    !(manifest.streams['word-vectors'] && config.embeddingSize === made.embeddingSize)
  ) {
    throw new InputError(
      `data set ${reference} has no word vectors of size ${config.embeddingSize}: tokenize with --embeddings FILE`,
    );
  }
  return { name, dataset: reference, config };
}
