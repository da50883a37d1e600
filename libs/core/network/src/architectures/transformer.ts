import type { Rank } from '../backend/tensor-types';
import { type Tensor2D, tf } from '../backend/tf';
import { indexesOf, takeRows } from '../ops/rows';
import { selfAttention } from '../ops/self-attention';
import { sequenceModel } from './sequence-model';

const HEADS = 4;
const LONGEST_WAVE = 10_000;

/** Sines and cosines of each token's distance from the line under test. */
function positionsOf(offsets: number[], width: number): Tensor2D {
  const first = offsets.reduce((least, offset) => Math.min(least, offset));
  const last = offsets.reduce((most, offset) => Math.max(most, offset));
  const rates = Array.from({ length: width / 2 }, (_, pair) => LONGEST_WAVE ** ((-2 * pair) / width));
  const angles = tf.mul(tf.reshape(tf.range(first, last + 1), [-1, 1]), rates);
  const waves = tf.reshape<Rank.R2>(tf.stack([tf.sin(angles), tf.cos(angles)], 2), [-1, width]);
  return takeRows(waves, indexesOf(offsets.map((offset) => offset - first)));
}

/** A Transformer encoder (Vaswani et al. 2017) that normalises before each block, then a weighted mean of its tokens. */
export const transformer = sequenceModel(
  (network, { x: embedded, lengths, offsets }) => {
    const { width, depth } = network.config;
    let x: Tensor2D = tf.add(
      network.normalise('input/norm', network.dense('input', embedded, width)),
      positionsOf(offsets, width),
    );
    for (let layer = 1; layer <= depth; layer++) {
      const name = `block${layer}`;
      const projected = network.dense(
        `${name}/projections`,
        network.normalise(`${name}/norm1`, x),
        3 * width,
      );
      x = tf.add(
        x,
        network.dropout(network.dense(`${name}/attended`, selfAttention(projected, lengths, HEADS), width)),
      );
      const expanded = network.dense(
        `${name}/expand`,
        network.normalise(`${name}/norm2`, x),
        2 * width,
        'relu',
      );
      x = tf.add(x, network.dropout(network.dense(`${name}/contract`, expanded, width)));
    }
    return network.attend('attention', network.normalise('output/norm', x), lengths);
  },
  ({ width }) => (width % HEADS === 0 ? undefined : `width must be a multiple of its ${HEADS} heads`),
);
