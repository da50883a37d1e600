import { setImmediate as pause } from 'node:timers/promises';
import { Failure, InputError, kindOf } from '@faultline/errors';
import { assess, type Assessed, chooseThreshold, leadOf, outcomeAt } from '@faultline/metrics';
import type { CheckpointManifest } from '@faultline/network';
import { Split } from '@faultline/proto';
import { type EvaluateRequest, InferenceServiceService } from '@faultline/proto/services';
import type { EvaluationMetrics, EvaluationReport } from '@faultline/reports';
import type { Connection } from '@faultline/rpc';
import { type DatasetManifest, DatasetRepository, type Storage } from '@faultline/storage';
import { scoreSplit } from './score-split';

export const EVALUATION_FORMAT_VERSION = 1;
const MAX_OTHER_MODELS = 6;

function splitsOf({ splits }: DatasetManifest): EvaluationMetrics['splits'] {
  return Object.fromEntries(
    Object.entries(splits).map(([name, { records, labelledLines, buggyLines, removed }]) => [
      name,
      { records, lines: labelledLines, buggy_rate: buggyLines / labelledLines, removed },
    ]),
  );
}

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
  signal: AbortSignal,
): Promise<EvaluationReport> {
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

  const otherModels = new Set<string>();
  for (const other of request.otherModels)
    otherModels.add(
      (await inference.call(InferenceServiceService.getModel, { model: other }, { signal })).model,
    );
  otherModels.delete(model);
  const models = [model, ...otherModels];

  const scored = await scoreSplit(() => datasets.read(dataset, `${split}-records`), models, inference, {
    withFixes: true,
    signal,
  });
  const canChoose = split === 'test' && Boolean(manifest.splits.valid?.buggyLines);
  const valid = canChoose
    ? await scoreSplit(() => datasets.read(dataset, 'valid-records'), models, inference, {
        withFixes: false,
        signal,
      })
    : undefined;
  const { labels } = scored.lines;
  if (!labels.includes(0) || !labels.includes(1))
    throw new InputError(`the ${split} split of ${dataset} has only one class`);

  const assessed: Record<string, Assessed> = {};
  for (const name of [...models, 'token_count', ...(scored.hasFiles ? ['glance'] : [])]) {
    assessed[name] = assess(
      scored.lines,
      scored.scores[name],
      valid && chooseThreshold(valid.lines, valid.scores[name]),
    );
    await pause();
  }
  const { [model]: own, ...others } = assessed;
  const metrics: EvaluationMetrics = {
    format_version: EVALUATION_FORMAT_VERSION,
    model,
    dataset,
    split,
    records: scored.lines.projects.length,
    lines: labels.length,
    buggy_lines: labels.filter(Boolean).length,
    missing: scored.missing,
    fixes: scored.scores[model].fixes.length,
    train_seconds: checkpoint.training.seconds,
    ...own.assessment,
    at_half: outcomeAt({ scores: scored.scores[model].lines, labels }, 0.5),
    splits: splitsOf(manifest),
    baselines: { token_count: others.token_count.assessment, glance: others.glance?.assessment },
    other_models: Object.fromEntries([...otherModels].map((name) => [name, others[name].assessment])),
    leads: Object.fromEntries(Object.entries(others).map(([name, other]) => [name, leadOf(own, other)])),
    warnings: [
      ...manifest.warnings,
      ...(scored.missing > 0 ? [`${scored.missing} labelled lines got no score, and rank last`] : []),
    ],
  };
  const curves = Object.fromEntries(Object.entries(assessed).map(([name, each]) => [name, each.curves]));
  // Through JSON, so that absent figures are absent in every form of the result.
  return {
    metrics: JSON.parse(JSON.stringify(metrics)) as EvaluationMetrics,
    curves,
    history: checkpoint.training.history,
    config: checkpoint.config,
  };
}
