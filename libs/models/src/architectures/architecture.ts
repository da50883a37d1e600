import type { Config } from '@faultline/config';
import type { Segment } from '@faultline/encoding';
import type { Tensor2D } from '../backend/tf';
import type { Network } from '../network/network';

export interface Architecture {
  encoder: Config['encoder'];
  /** Why these settings do not suit it, if they do not. */
  problemWith?(config: Config): string | undefined;
  /** One logit for each line of each segment, as a column. No segment may affect another's. */
  forward(network: Network, segments: Segment[]): Tensor2D;
}
