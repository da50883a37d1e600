import type { Rank } from '../backend/tensor-types';
import { type Tensor2D, tf } from '../backend/tf';
import { indexesOf, takeRows } from '../ops/rows';
import { startsOf } from '../ops/sequences';
import { sequenceModel } from './sequence-model';

/** For each sequence: the forward state at its last step, and the backward state at its first. */
function finalStates(states: Tensor2D, lengths: number[]): Tensor2D {
  const starts = startsOf(lengths);
  const halves = tf.reshape<Rank.R2>(states, [-1, states.shape[1] / 2]);
  const wanted = lengths.flatMap((length, sequence) => [
    2 * (starts[sequence] + length - 1),
    2 * starts[sequence] + 1,
  ]);
  return tf.reshape(takeRows(halves, indexesOf(wanted)), [lengths.length, -1]);
}

/** The classic model: stacked BiLSTMs, the last of half the width, whose final states feed one dense layer. */
export const bilstm = sequenceModel((network, { x: embedded, lengths }) => {
  const { width, depth } = network.config;
  let x = embedded;
  for (let layer = 1; layer < depth; layer++) x = network.biLstm(`lstm${layer}`, x, lengths, width);
  return finalStates(network.biLstm(`lstm${depth}`, x, lengths, Math.ceil(width / 2)), lengths);
});
