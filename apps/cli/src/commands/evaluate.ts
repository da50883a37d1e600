import { InputError } from '@faultline/errors';
import { evaluateModel, namesLanguageModel, type SplitFiles, tokenizeFiles } from '@faultline/pipeline';
import { SPLIT_BY_NAME } from '@faultline/records';
import { DataReader, type ReaderOptions } from '../data-reader';
import { manifestLookup } from '../model-manifests';
import type { CommonOptions } from '../program/options';
import { withServices } from '../services';
import { settingsOf } from '../settings';
import { printResult } from '../terminal/output';
import { terminalObserver } from '../terminal/pipeline-progress';
import { describeEvaluation, evaluationJson } from '../terminal/pipeline-summaries';

interface EvaluateOptions extends CommonOptions, SplitFiles, ReaderOptions {
  model?: string[];
  dataset?: string;
  split: 'valid' | 'test';
  limit?: number;
  out?: string;
}

export async function evaluate(named: string[], options: EvaluateOptions): Promise<void> {
  const { test, valid, limit = null } = options;
  if (test && options.dataset) throw new InputError('give --test or --dataset, not both');
  if (!test && (valid || limit)) throw new InputError('--valid and --limit go with --test');
  const settings = settingsOf(options);
  const reader = new DataReader(options);
  const [model, ...otherModels] = [...(options.model ?? []), ...named];
  const evaluated = await withServices(
    ['tokenizer', 'evaluator'],
    settings,
    async ({ tokenizer, evaluator }) => {
      const isLanguage = Boolean(test) && (await namesLanguageModel(model ?? '', manifestLookup(settings)));
      const header = {
        name: 'evaluation',
        evaluationOnly: true,
        settings: { preset: isLanguage ? 'language' : '', overrides: { maxValid: limit, maxTest: limit } },
      };
      const dataset = test
        ? (await tokenizeFiles(tokenizer, header, { test, valid }, reader, terminalObserver, !isLanguage))
            .dataset
        : options.dataset;
      const split = SPLIT_BY_NAME[options.split];
      return evaluateModel(evaluator, { model, otherModels, dataset, split }, settings.home, options.out);
    },
  );
  await printResult(options.format, { ...evaluationJson(evaluated), ...reader.summary() }, () =>
    describeEvaluation(evaluated),
  );
}
