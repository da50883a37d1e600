import { Failure, InputError, kindOf } from '@faultline/errors';
import type { CheckpointManifest } from '@faultline/network';
import { Split } from '@faultline/proto';
import { type EvaluateRequest, InferenceServiceService } from '@faultline/proto/services';
import type { Connection } from '@faultline/rpc';
import { DatasetRepository, type Storage } from '@faultline/storage';
import { measureSplit } from './language/measure-split';
import type { Reported } from './report';
import { scoreSplit } from './score-split';
import type { Tasks } from './tasks';

const MAX_OTHER_MODELS = 6;

/** A model from elsewhere names a data set that is not here, even if one here has the same name. */
async function ownDataset(
  datasets: DatasetRepository,
  model: string,
  { dataset, checksums }: CheckpointManifest,
): ReturnType<DatasetRepository['get']> {
  const found = await datasets
    .get(dataset.reference)
    .catch((error: unknown) => (kindOf(error) === 'not-found' ? undefined : Promise.reject(error)));
  if (found && found.manifest.encoderSha256 === checksums['encoder.json.br']) return found;
  throw new Failure(
    'not-found',
    `the data set that ${model} was trained on is not here: name a data set, or give --test`,
  );
}

export async function evaluate(
  request: EvaluateRequest,
  storage: Storage,
  inference: Connection,
  tasks: Tasks,
  signal: AbortSignal,
): Promise<Reported> {
  if (request.split === Split.SPLIT_TRAIN)
    throw new InputError('evaluate the valid or the test split: the train split is not kept as records');
  if (request.otherModels.length > MAX_OTHER_MODELS)
    throw new InputError(`at most ${MAX_OTHER_MODELS} other models can be compared`);
  const split = request.split === Split.SPLIT_VALID ? 'valid' : 'test';
  // Asking for the exact version from here on keeps a moved label from changing the model midway.
  const described = await inference.call(
    InferenceServiceService.getModel,
    { model: request.model },
    { signal },
  );
  const { model } = described;
  const checkpoint = described.manifest as CheckpointManifest;
  const datasets = new DatasetRepository(storage);
  const { reference: dataset, manifest } = await (request.dataset
    ? datasets.get(request.dataset)
    : ownDataset(datasets, model, checkpoint));

  if (checkpoint.config.encoder === 'language') {
    if (request.otherModels.length > 0)
      throw new InputError(`${model} is a language model, which is evaluated without other models`);
    const subject = { model, checkpoint, dataset, manifest, split } as const;
    return measureSplit(() => datasets.read(dataset, `${split}-records`), subject, inference, {
      tasks,
      signal,
    });
  }

  const otherModels = new Set<string>();
  for (const other of request.otherModels)
    otherModels.add(
      (await inference.call(InferenceServiceService.getModel, { model: other }, { signal })).model,
    );
  otherModels.delete(model);
  const models = [model, ...otherModels];

  const scored = await scoreSplit(() => datasets.read(dataset, `${split}-records`), models, inference, {
    withFixes: true,
    tasks,
    signal,
  });
  const canChoose = split === 'test' && Boolean(manifest.splits.valid?.buggyLines);
  const valid = canChoose
    ? await scoreSplit(() => datasets.read(dataset, 'valid-records'), models, inference, {
        withFixes: false,
        tasks,
        signal,
      })
    : undefined;
  const { labels } = scored.lines;
  if (!labels.includes(0) || !labels.includes(1))
    throw new InputError(`the ${split} split of ${dataset} has only one class`);

  return tasks.report({ models, checkpoint, dataset, manifest, split, scored, valid });
}
