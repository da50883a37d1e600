// The checkpoint format alone, for code that should not load TensorFlow.js.
export { packArrays, unpackArrays } from './array-file';
export { type Calibration, fitCalibration, percentileOf, scoreOf, sigmoid } from './calibration';
export {
  checkManifest,
  type Checkpoint,
  CHECKPOINT_FILE_NAMES,
  type CheckpointManifest,
  createCheckpoint,
  type HistoryPoint,
  readCheckpoint,
  type TrainingSummary,
} from './checkpoint';
export { compactCheckpoint } from './compact';
export { readCheckpointFolder, readFolderManifest, writeCheckpointFolder } from './folder';
