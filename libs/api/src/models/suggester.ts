import { Suggester, type Suggestion, type SuggestionRequest } from '@faultline/repair';
import type { LanguageModel } from '@faultline/scoring';
import type { ScorerChoice } from './scorer';

export interface SuggesterChoice extends ScorerChoice {
  /** A file from `learn-fixes`, in place of the bundled ranker. */
  ranker?: string;
}

export interface OpenSuggester {
  /** The language model: NAME@VERSION, or the folder that it was exported to. */
  model: string;
  suggest(request: SuggestionRequest): Promise<Suggestion[]>;
  close(): void;
}

export async function loadSuggester(language: LanguageModel, ranker?: string): Promise<OpenSuggester> {
  const suggester = await Suggester.load(language, ranker);
  return {
    model: language.reference,
    suggest: async (request) => suggester.suggest(request),
    close: () => undefined,
  };
}
