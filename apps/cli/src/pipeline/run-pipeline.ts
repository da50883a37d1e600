import { resolveConfig, type Settings } from '@faultline/config';
import { architectureOf } from '@faultline/network';
import type { Settings as RequestedSettings } from '@faultline/proto';
import { checkModelName, Remote } from '@faultline/storage';
import type { DataReader } from '../data-reader';
import { note, noteLines, warn } from '../terminal/output';
import { type Evaluated, evaluateModel } from './evaluate-step';
import { asksForLanguageModel } from './model-kind';
import { withServices } from './services';
import { describeDataset, type SplitFiles, tokenizeFiles } from './tokenize-step';
import { followJob, startJob } from './train-step';

export interface PipelinePlan {
  name: string;
  files: SplitFiles;
  requested: RequestedSettings;
  reader: DataReader;
  /** To evaluate beside the new one. */
  otherModels?: string[];
  out?: string;
}

export function runPipeline(
  { name, files, requested, reader, otherModels, out }: PipelinePlan,
  settings: Settings,
): Promise<Evaluated> {
  // The trainer would refuse these too, but only after the data set had been made.
  checkModelName(name);
  if (!requested.overrides?.init) architectureOf(resolveConfig(requested.preset, requested.overrides));
  return withServices(
    ['tokenizer', 'trainer', 'evaluator'],
    settings,
    async ({ tokenizer, trainer, evaluator }) => {
      const encoded = await tokenizeFiles(
        tokenizer,
        { name, settings: requested, evaluationOnly: false },
        files,
        reader,
        !(await asksForLanguageModel(requested, settings)),
      );
      noteLines(describeDataset(encoded));
      // Services refuse new work during an outage, but to a run that has begun its next step is not new.
      const services = new Remote('a service', { outageSeconds: settings.outageSeconds, warn });
      const jobId = await services.patiently(() =>
        startJob(trainer, { name, dataset: encoded.dataset, settings: undefined }),
      );
      const model = await followJob(trainer, jobId);
      note(`Trained ${model}; evaluating it`);
      return services.patiently(() => evaluateModel(evaluator, { model, otherModels }, settings.home, out));
    },
  );
}
