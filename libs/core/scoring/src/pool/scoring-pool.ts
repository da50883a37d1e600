import { randomUUID } from 'node:crypto';
import { type PoolOptions, type Resource, WorkerPool } from '@faultline/concurrency';
import { installedPath } from '@faultline/installation';
import type { BackendRequest, Checkpoint } from '@faultline/network';
import type { RecordScores } from '../model';
import type { LanguageRequest, ModelToLoad, PooledRequest } from './messages';

export type PortableModel = Resource<ModelToLoad>;

/** Each worker has a core to itself, so it computes on one thread. */
export function portableOf(
  reference: string,
  checkpoint: Checkpoint,
  { backend, nativeDir }: BackendRequest,
): PortableModel {
  return { key: randomUUID(), value: { reference, checkpoint, backend: { backend, nativeDir, threads: 1 } } };
}

/** Parses, encodes, scores, explains and completes in other processes. */
export class ScoringPool<Request = LanguageRequest> extends WorkerPool<
  PooledRequest | Request,
  RecordScores
> {
  /** For other kinds of request, `path` names a script that passes its own answers to `serveScoring`. */
  constructor(options: Partial<PoolOptions>) {
    super({ path: installedPath('dist', 'scoring-worker.js'), ...options });
  }
}
