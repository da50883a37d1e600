import { chooseFixes, type FiledRecord, evaluateFixes, type FixEvaluationOptions } from '@faultline/repair';
import type { SuggestionEvaluation } from '@faultline/reports';
import type { ModelOptions } from './model';
import { settingsFor } from './options';
import { openSuggester } from './suggester';

export interface EvaluateSuggestionsOptions extends ModelOptions, FixEvaluationOptions {
  ranker?: string;
  /** Judges a sample of this many fixes. */
  limit?: number;
}

/** A server only suggests: whatever is compiled or run, this process does it. */
export async function evaluateSuggestions(
  records: AsyncIterable<FiledRecord>,
  options: EvaluateSuggestionsOptions = {},
): Promise<SuggestionEvaluation> {
  const suggester = await openSuggester(options, settingsFor(options));
  try {
    return await evaluateFixes(await chooseFixes(records, options.limit), suggester, options);
  } finally {
    suggester.close();
  }
}
