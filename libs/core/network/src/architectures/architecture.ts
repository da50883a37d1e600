import type { Config } from '@faultline/config';
import type { EncoderShape, Segment } from '@faultline/encoding';
import type { Scalar } from '../backend/tensor-types';
import type { Tensor2D } from '../backend/tf';
import type { Network } from '../network/network';

/** All that decides the shapes of a network's weights. */
export interface Blueprint {
  config: Config;
  shape: EncoderShape;
}

/** For each member of an ensemble, one logit for each line of each segment. */
export type ScoreMembers = (segments: Segment[]) => Float32Array[];

export interface Architecture {
  encoder: Config['encoder'];
  /** Why these settings do not suit it, if they do not. */
  problemWith?(config: Config): string | undefined;
  /** One logit for each line of each segment, as a column. No segment may affect another's. */
  forward(network: Network, segments: Segment[]): Tensor2D;
  /** For one that learns from the tokens alone, and not from the labels of lines. */
  loss?(network: Network, segments: Segment[]): Scalar;
}
