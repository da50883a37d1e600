import type { Segment } from '@faultline/encoding';
import { type Tensor2D, tf } from '../../backend/tf';
import type { Network } from '../../network/network';
import { maxAndMean } from '../../ops/pooling';
import type { Architecture } from '../architecture';
import { layOutFeatures, layOutTokens } from './inputs';

export function lineFeaturesOf(network: Network, segments: Segment[]): Tensor2D {
  const [values, width] = [layOutFeatures(network, segments), network.shape.lineFeatures];
  return tf.tensor2d(values, [values.length / width, width]);
}

/** Tokens → lines → function: convolutions over tokens, pooling by line, and a BiLSTM over the lines. */
export const lines: Architecture = {
  encoder: 'lines',
  forward(network, segments) {
    const { width, depth } = network.config;
    const layout = layOutTokens(network, segments);
    let tokens = network.embed(layout.ids);
    for (let layer = 1; layer <= depth; layer++)
      tokens = network.convolve(`convolution${layer}`, tokens, width);
    const pooled = network.dropout(maxAndMean(tokens, layout.lines));
    const alone = network.dense(
      'line',
      tf.concat([pooled, lineFeaturesOf(network, segments)], 1),
      width,
      'relu',
    );
    const inContext = network.biLstm(
      'function',
      alone,
      segments.map(({ lineLengths }) => lineLengths.length),
      Math.ceil(width / 2),
    );
    const hidden = network.dense('hidden', network.dropout(tf.concat([alone, inContext], 1)), width, 'relu');
    return network.dense('output', hidden, 1);
  },
};
