export type { Corpus, Encoder, EncoderShape, Segment, SourceSegment } from './encoder';
export { fitEncoder, loadEncoder, previewTokens, saveEncoder } from './encoders';
export { decodeInstance, encodeInstance, type TrainingInstance, type TrainingSegment } from './instance-wire';
export { buildInstances } from './instances';
export { SURPRISE_FEATURES } from './lines/line-features';
export { Channel } from './lines/token-channels';
export { START_ID } from './sequence/sequence-encoder';
export { PADDING_ID, UNKNOWN_ID } from './vocabulary';
