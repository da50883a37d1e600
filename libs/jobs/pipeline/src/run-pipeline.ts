import { resolveConfig, type Settings } from '@faultline/config';
import { architectureOf } from '@faultline/network';
import type { Settings as RequestedSettings } from '@faultline/proto';
import { checkModelName, Remote } from '@faultline/storage';
import type { Clients } from './clients';
import { type Evaluated, evaluateModel } from './evaluate';
import { asksForLanguageModel, type ManifestLookup } from './model-kind';
import type { Observer } from './observer';
import { type RecordReader, type SplitFiles, tokenizeFiles } from './tokenize';
import { followJob, startJob } from './train';

export interface PipelinePlan {
  name: string;
  files: SplitFiles;
  requested: RequestedSettings;
  reader: RecordReader;
  /** To evaluate beside the new one. */
  otherModels?: string[];
  out?: string;
}

/** The trainer would refuse these too, but only after the data set had been made. */
export function checkPlan({ name, requested }: PipelinePlan): void {
  checkModelName(name);
  if (!requested.overrides?.init) architectureOf(resolveConfig(requested.preset, requested.overrides));
}

/** Tokenizes, trains and evaluates. */
export async function runPipeline(
  { name, files, requested, reader, otherModels, out }: PipelinePlan,
  { tokenizer, trainer, evaluator, manifestOf }: Clients & { manifestOf: ManifestLookup },
  { home, outageSeconds }: Pick<Settings, 'home' | 'outageSeconds'>,
  observer: Observer,
): Promise<Evaluated> {
  const encoded = await tokenizeFiles(
    tokenizer,
    { name, settings: requested, evaluationOnly: false },
    files,
    reader,
    observer,
    !(await asksForLanguageModel(requested, manifestOf)),
  );
  observer.tokenized(encoded);
  // Services refuse new work during an outage, but to a run that has begun its next step is not new.
  const services = new Remote('a service', { outageSeconds, warn: observer.warn });
  const jobId = await services.patiently(() =>
    startJob(trainer, { name, dataset: encoded.dataset, settings: undefined }),
  );
  const model = await followJob(trainer, jobId, observer);
  observer.trained(model);
  return services.patiently(() => evaluateModel(evaluator, { model, otherModels }, home, out));
}
