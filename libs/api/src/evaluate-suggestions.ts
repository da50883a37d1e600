import { chooseFixes, type FiledRecord, evaluateFixes, type FixEvaluationOptions } from '@faultline/repair';
import type { SuggestionEvaluation } from '@faultline/reports';
import type { ModelOptions } from './model';
import { inWorkspace } from './session/workspace';

export interface EvaluateSuggestionsOptions extends ModelOptions, FixEvaluationOptions {
  ranker?: string;
  /** Judges a sample of this many fixes. */
  limit?: number;
}

/** A server only suggests: whatever is compiled or run, this process does it. */
export function evaluateSuggestions(
  records: AsyncIterable<FiledRecord>,
  options: EvaluateSuggestionsOptions = {},
): Promise<SuggestionEvaluation> {
  return inWorkspace(options, async (workspace) => {
    const suggester = await workspace.suggester(options);
    return evaluateFixes(await chooseFixes(records, options.limit), suggester, options);
  });
}
