import type { Settings } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { Suggester, type Suggestion, type SuggestionRequest } from '@faultline/repair';
import type { ScorerChoice } from '@faultline/scan';
import { loadLanguageModel } from './completer';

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

export async function openSuggester(
  { model, ranker, server }: SuggesterChoice,
  settings: Settings,
): Promise<OpenSuggester> {
  if (server) {
    if (ranker !== undefined)
      throw new InputError('give a ranker or a server, not both: a server uses its own bundled ranker');
    return (await import('./remote-suggester')).RemoteSuggester.open(server, model, settings);
  }
  const language = await loadLanguageModel(model, settings);
  const suggester = await Suggester.load(language, ranker);
  return {
    model: language.reference,
    suggest: async (request) => suggester.suggest(request),
    close: () => undefined,
  };
}
