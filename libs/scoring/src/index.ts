export { hasKernels, linesOnSimd } from './kernels/lines';
export { Model, type RecordScores, type ScoringRequest } from './model';
export type { PooledRequest } from './pool/messages';
export { type PortableModel, portableOf, ScoringPool } from './pool/scoring-pool';
export type { Completion } from './language/beam-search';
export { type CompletionRequest, isLanguageModel, LanguageModel } from './language/language-model';
export type { TokenOutcome } from './language/measure';
export { type Predictor, PREDICTORS } from './language/next-token';
