export { hasKernels } from './kernels/lines';
export { Model, type RecordScores, type ScoringRequest } from './model';
