import type { BackendRequest, Checkpoint } from '@faultline/network';
import type { CompletionRequest } from '../language/language-model';
import type { ScoringRequest } from '../model';

/** All that another process needs to load a model. */
export interface ModelToLoad {
  reference: string;
  checkpoint: Checkpoint;
  backend: BackendRequest;
}

export interface PooledRequest extends Pick<ScoringRequest, 'record' | 'explainLines'> {
  /** A file whose scores would take more is refused before it is scored. */
  maxReplyBytes?: number;
}

/** For a language model, which answers in steps: completions after each token, or all outcomes at once. */
export type LanguageRequest =
  { complete: CompletionRequest } | { measure: ScoringRequest['record']; share: number };
