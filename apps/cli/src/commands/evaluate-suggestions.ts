import { evaluateSuggestions as evaluate, type EvaluateSuggestionsOptions } from '@faultline/api';
import { InputError } from '@faultline/errors';
import type { FiledRecord } from '@faultline/repair';
import { suggestionEvaluationText } from '@faultline/reports';
import { DataReader, type ReaderOptions } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { printResult, warn } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

interface Options extends CommonOptions, ReaderOptions, Omit<EvaluateSuggestionsOptions, 'model'> {
  model?: string[];
  test?: string[];
}

async function* recordsIn(paths: string[], reader: DataReader): AsyncGenerator<FiledRecord> {
  for (const dataPath of paths)
    for await (const record of reader.read(dataPath)) yield { ...record, dataPath };
}

export async function evaluateSuggestions(named: string[], options: Options): Promise<void> {
  const { test, runChecks, checkTop, checkTimeout } = options;
  const [model, ...otherModels] = [...(options.model ?? []), ...named];
  if (!test) throw new InputError('--suggestions needs --test, with files that have fixed_lines');
  if (otherModels.length > 0) throw new InputError('--suggestions judges one model at a time');
  if (!runChecks && (checkTop || checkTimeout))
    throw new InputError('--check-top and --check-timeout go with --run-checks');
  const reader = new DataReader(options);
  const bar = new ProgressBar('judging');
  const result = await evaluate(recordsIn(test, reader), {
    ...options,
    model,
    onWarning: warn,
    onProgress: (done, total) => bar.update(done, total, `${done} of ${total} fixes`),
  }).finally(() => bar.stop());
  await printResult(options.format, { ...result, ...reader.summary() }, () =>
    suggestionEvaluationText(result),
  );
}
