import type { Scalar } from '../backend/tensor-types';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { product } from '../kernels/product';
import { customOp } from './custom-op';
import { indexesOf } from './rows';

/** The scores of so many rows for every word fit a CPU's cache. */
const ROWS_AT_ONCE = 512;
const SMALLEST_CHANCE = 1e-30;

/** The summed loss of some rows, then its gradients by `x`, the table and the bias. */
function lossOfRows(x: Tensor2D, table: Tensor, columns: Tensor, bias: Tensor, targets: number[]): Tensor[] {
  const [rows, words] = [x.shape[0], bias.size];
  const chances = tf.reshape(tf.softmax(tf.fused.matMul({ a: x, b: columns, bias })), [rows * words, 1]);
  const places = indexesOf(targets.map((target, row) => row * words + target));
  const right = kernels().gather(chances, places);
  const loss = tf.neg(tf.sum(tf.log(tf.maximum(right, SMALLEST_CHANCE))));
  const ofScores = tf.reshape(kernels().replaceRows(chances, places, tf.sub(right, 1)), [rows, words]);
  return [loss, product(ofScores, table), product(ofScores, x, true), tf.sum(ofScores, 0)];
}

/**
 * The mean cross-entropy of `targets` under `softmax(x · tableᵀ + bias)`. The gradients are worked out along with it,
 * so the scores of all rows for all words never exist at once.
 */
export function wordLoss(x: Tensor2D, table: Tensor, bias: Tensor, targets: number[]): Scalar {
  return customOp<Scalar>([x, table, bias], () => {
    const columns = tf.transpose(table);
    const parts: Tensor[][] = [];
    for (let from = 0; from < targets.length; from += ROWS_AT_ONCE) {
      const some = targets.slice(from, from + ROWS_AT_ONCE);
      parts.push(
        tf.tidy(() => lossOfRows(tf.slice(x, [from, 0], [some.length, -1]), table, columns, bias, some)),
      );
    }
    const [losses, ofRows, ofTable, ofBias] = [0, 1, 2, 3].map((at) => parts.map((part) => part[at]));
    return {
      value: tf.div(tf.addN(losses), targets.length),
      keep: [tf.concat(ofRows), tf.addN(ofTable), tf.addN(ofBias)],
      backward: (gradient, kept) => kept.map((each) => tf.mul(each, tf.div(gradient, targets.length))),
    };
  });
}
