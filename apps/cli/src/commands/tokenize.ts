import { InputError } from '@faultline/errors';
import { asksForLanguageModel, requireSplits, type SplitFiles, tokenizeFiles } from '@faultline/pipeline';
import { TokenizerServiceService } from '@faultline/proto/services';
import { nameOfSplit } from '@faultline/records';
import { printable } from '@faultline/reports';
import { type ConfigOptions, requestedSettings } from '../config-options';
import { DataReader, type ReaderOptions } from '../data-reader';
import { manifestLookup } from '../model-manifests';
import type { CommonOptions } from '../program/options';
import { withServices } from '../services';
import { settingsOf } from '../settings';
import { printResult } from '../terminal/output';
import { terminalObserver } from '../terminal/pipeline-progress';
import { describeDataset } from '../terminal/pipeline-summaries';

export async function tokenize(
  options: CommonOptions & ConfigOptions & SplitFiles & ReaderOptions & { name?: string; text?: string },
): Promise<void> {
  const { name, text, format } = options;
  const reader = new DataReader(options);
  const settings = await requestedSettings(options);
  const environment = settingsOf(options);
  await withServices(['tokenizer'], environment, async ({ tokenizer }) => {
    if (text !== undefined) {
      const { tokens } = await tokenizer.call(TokenizerServiceService.tokenize, { text, settings });
      return printResult(format, { tokens }, () => printable(tokens.join(' ')));
    }
    requireSplits(options, 'train', 'valid');
    if (name === undefined) throw new InputError('missing --name: the data set needs one');
    const encoded = await tokenizeFiles(
      tokenizer,
      { name, settings, evaluationOnly: false },
      options,
      reader,
      terminalObserver,
      !(await asksForLanguageModel(settings, manifestLookup(environment))),
    );
    const splits = encoded.splits.map(
      ({ split, labelledLines, buggyLines, ...counts }) =>
        [
          nameOfSplit(split) ?? split,
          { ...counts, labelled_lines: labelledLines, buggy_lines: buggyLines },
        ] as const,
    );
    const { dataset, vocabularySize, warnings } = encoded;
    await printResult(
      format,
      {
        dataset,
        vocabulary_size: vocabularySize,
        splits: Object.fromEntries(splits),
        warnings,
        ...reader.summary(),
      },
      () => describeDataset(encoded),
    );
  });
}
