export { hasKernels, linesOnSimd } from './kernels/lines';
export { Model, type RecordScores, type ScoringRequest } from './model';
