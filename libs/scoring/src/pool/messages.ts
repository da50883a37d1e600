import type { BackendRequest, Checkpoint } from '@faultline/network';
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
