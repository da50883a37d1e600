import { resolveConfig } from '@faultline/config';
import { architectureOf, checkModelName } from '@faultline/models';
import type { Settings } from '@faultline/platform';
import type { Settings as RequestedSettings } from '@faultline/proto';
import type { DataReader } from '../data-reader';
import { note } from '../terminal/output';
import { type Evaluated, evaluateModel } from './evaluate-step';
import { withServices } from './services';
import { describeDataset, type SplitFiles, tokenizeFiles } from './tokenize-step';
import { trainModel } from './train-step';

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
      );
      note(describeDataset(encoded));
      const model = await trainModel(trainer, { name, dataset: encoded.dataset, settings: undefined });
      note(`Trained ${model}; evaluating it`);
      return evaluateModel(evaluator, { model, otherModels }, settings.home, out);
    },
  );
}
