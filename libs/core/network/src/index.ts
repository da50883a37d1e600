export type { Blueprint, ScoreMembers } from './architectures/architecture';
export { layOutFeatures, layOutTokens } from './architectures/lines/inputs';
export { lines } from './architectures/lines/lines';
export { architectureOf } from './architectures/table';
export { type BackendInfo, type BackendRequest, prefersSimd, useBackend } from './backend/backend';
export { loadGradients } from './backend/gradients';
export { installNative, type SetupRoute } from './backend/setup';
export type { Scalar, Tensor, Tensor2D, Variable } from './backend/tensor-types';
export { tf } from './backend/tf';
export * from './checkpoint';
export { kernels } from './kernels/kernels';
export { Ensemble, membersOf, type Shortcut, TOKENS_PER_PASS } from './network/ensemble';
export { embeddingTableOf, Network } from './network/network';
export {
  type Arrays,
  copyArrays,
  joinArrays,
  type NamedArray,
  Parameters,
  selectArrays,
  zeros,
} from './network/parameters';
export { type Gradient, Weights } from './network/weights';
export { CONVOLUTION_WIDTH } from './ops/convolution';
export { valuesOf } from './ops/custom-op';
export { indexesOf, takeRows } from './ops/rows';
export { type Spans, startsOf } from './ops/sequences';
export { segmentLogSumExp, softplus } from './ops/softmax';
