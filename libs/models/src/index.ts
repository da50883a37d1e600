export { architectureOf } from './architectures/table';
export { type BackendInfo, type BackendRequest, useBackend } from './backend/backend';
export { installNative, type SetupRoute } from './backend/setup';
export { packArrays, unpackArrays } from './checkpoint/array-file';
export { type CheckpointManifest, createCheckpoint } from './checkpoint/checkpoint';
export { readCheckpointFolder, writeCheckpointFolder } from './checkpoint/folder';
export { checkModelName, ModelRegistry } from './checkpoint/registry';
export { Model, type RecordScores, type ScoringRequest } from './scoring/model';
export {
  type HistoryPoint,
  initialState,
  packState,
  type TrainingState,
  unpackState,
} from './training/state';
export { train } from './training/train';
export { compactCheckpoint } from './checkpoint/compact';
