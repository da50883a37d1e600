import { SURPRISE_FEATURES } from '@faultline/encoding';
import { tf } from '../backend/tf';
import type { Architecture } from './architecture';
import { lineFeaturesOf } from './lines/lines';

/** Naturalness alone. The encoder holds the language model; training only weighs a line's mean, peak and total surprise. */
export const ngram: Architecture = {
  encoder: 'lines',
  problemWith: ({ naturalness }) => (naturalness ? undefined : 'it needs naturalness=true'),
  forward: (network, segments) =>
    network.dense('output', tf.slice(lineFeaturesOf(network, segments), [0, 0], [-1, SURPRISE_FEATURES]), 1),
};
