export { hasKernels, linesOnSimd } from './kernels/lines';
export { Model, type RecordScores, type ScoringRequest } from './model';
export type { PooledRequest } from './pool/messages';
export { type PortableModel, portableOf, ScoringPool } from './pool/scoring-pool';
