import type { Rank } from '../backend/tensor-types';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { indexesOf, takeRows } from './rows';
import { startsOf } from './sequences';

/** So low that the softmax gives padding exactly nothing. */
const MASKED = -1e9;

/** Sequences of similar length, so that one long sequence does not set the size of every attention matrix. */
function groupsOf(lengths: number[]): number[][] {
  const groups: number[][] = [];
  for (const sequence of [...lengths.keys()].sort((a, b) => lengths[b] - lengths[a])) {
    const group = groups.at(-1);
    if (group && 2 * lengths[sequence] > lengths[group[0]]) group.push(sequence);
    else groups.push([sequence]);
  }
  return groups;
}

/** Multi-head attention within each sequence. A row of `projected` is a token's query, key and value. */
export function selfAttention(projected: Tensor2D, lengths: number[], heads: number): Tensor2D {
  const width = projected.shape[1] / 3;
  const starts = startsOf(lengths);
  const cellOfRow = new Int32Array(projected.shape[0]);
  let cells = 0;
  const attended = groupsOf(lengths).map((group) => {
    const steps = lengths[group[0]];
    const rows = new Int32Array(group.length * steps);
    const mask = new Float32Array(group.length * steps);
    group.forEach((sequence, member) => {
      for (let step = 0; step < lengths[sequence]; step++)
        cellOfRow[(rows[member * steps + step] = starts[sequence] + step)] = cells + member * steps + step;
      mask.fill(MASKED, member * steps + lengths[sequence], (member + 1) * steps);
    });
    cells += rows.length;
    const byHead = (part: Tensor): Tensor =>
      tf.reshape(tf.transpose(tf.reshape(part, [group.length, steps, heads, -1]), [0, 2, 1, 3]), [
        group.length * heads,
        steps,
        -1,
      ]);
    const [queries, keys, values] = tf.split(takeRows(projected, indexesOf(rows)), 3, 1).map(byHead);
    const affinities = tf.matMul(tf.mul(queries, Math.sqrt(heads / width)), keys, false, true);
    const maskOfHeads = tf.tile(tf.tensor2d(mask, [group.length, steps]), [1, heads]);
    const mixed = tf.matMul(
      tf.softmax(tf.add(affinities, tf.reshape(maskOfHeads, [group.length * heads, 1, steps]))),
      values,
    );
    return tf.reshape<Rank.R2>(
      tf.transpose(tf.reshape(mixed, [group.length, heads, steps, -1]), [0, 2, 1, 3]),
      [-1, width],
    );
  });
  return takeRows(tf.concat(attended), indexesOf(cellOfRow));
}
