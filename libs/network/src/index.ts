export type { Blueprint, ScoreMembers } from './architectures/architecture';
export { layOutFeatures, layOutTokens } from './architectures/lines/inputs';
export { lines } from './architectures/lines/lines';
export { architectureOf } from './architectures/table';
export {
  type BackendInfo,
  type BackendRequest,
  loadGradients,
  prefersSimd,
  useBackend,
} from './backend/backend';
export { installNative, type SetupRoute } from './backend/setup';
export { tf } from './backend/tf';
export * from './checkpoint';
export { Ensemble, membersOf, TOKENS_PER_PASS } from './network/ensemble';
export { Gradients, rangesOf } from './network/gradients';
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
export { CONVOLUTION_WIDTH } from './ops/convolution';
export { valuesOf } from './ops/custom-op';
export type { Spans } from './ops/pooling';
export { startsOf } from './ops/rows';
