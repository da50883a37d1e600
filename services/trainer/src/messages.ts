import type { Config } from '@faultline/config';
import type { SpoolHandle } from '@faultline/disk';
import type { FailureKind } from '@faultline/errors';
import type { BackendRequest, CheckpointManifest } from '@faultline/network';
import type { WordVector } from '@faultline/proto';
import type { Progress } from '@faultline/proto/services';

// What a trainer and its training process say to each other.

export interface Assignment {
  config: Config;
  backend: BackendRequest;
  needsGpu: boolean;
  encoder: Buffer;
  train: SpoolHandle;
  valid: SpoolHandle;
  initialWeights?: Buffer;
  wordVectors: WordVector[];
  snapshot?: Buffer;
}

export interface TrainingResult extends Pick<CheckpointManifest, 'calibration' | 'training'> {
  weights: Buffer;
  optimizer: Buffer;
}

/** "stop" asks for a snapshot at the end of the current step, and no more steps. */
export type Order = Assignment | 'stop' | { findGpu: BackendRequest };

export type Report =
  | { progress: Progress }
  | { snapshot: Buffer }
  | { result: TrainingResult }
  | { failure: { kind: FailureKind; message: string } };
