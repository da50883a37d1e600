import { Instance, type SegmentOrigin } from '@faultline/proto';
import type { Segment } from './encoder';

export interface TrainingSegment extends Segment {
  /** For each line: 1 buggy, 0 clean, -1 context only. */
  labels: number[];
  origin: SegmentOrigin;
}

export interface TrainingInstance extends Omit<Instance, 'segments'> {
  segments: TrainingSegment[];
}

const bytesOf = (values: ArrayBufferView): Buffer =>
  Buffer.from(values.buffer, values.byteOffset, values.byteLength);
/** A copy, because typed arrays must be aligned. */
const bufferOf = (bytes: Buffer): ArrayBuffer => new Uint8Array(bytes).buffer;

export function encodeInstance({ segments, ...counts }: TrainingInstance): Uint8Array {
  return Instance.encode({
    ...counts,
    segments: segments.map((segment) => ({
      ...segment,
      tokenIds: bytesOf(segment.tokenIds),
      lineFeatures: bytesOf(segment.lineFeatures),
    })),
  }).finish();
}

export function decodeInstance(bytes: Uint8Array): TrainingInstance {
  const { segments, ...counts } = Instance.decode(bytes);
  return {
    ...counts,
    segments: segments.map((segment) => ({
      ...segment,
      tokenIds: new Uint16Array(bufferOf(segment.tokenIds)),
      lineFeatures: new Float32Array(bufferOf(segment.lineFeatures)),
    })),
  };
}
