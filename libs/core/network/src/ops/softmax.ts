import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { customOp } from './custom-op';
import { sumRows, takeRows } from './rows';

/** The exponentials of `x`, less each segment's largest value so that none overflows. That shift needs no gradient. */
function exponentialsOf(x: Tensor2D, owners: Tensor, segments: number): [Tensor2D, shifts: Tensor2D] {
  const shifts = kernels().segmentMax(x, owners, segments);
  return [tf.exp(tf.sub<Tensor2D>(x, kernels().gather(shifts, owners))), shifts];
}

/** The softmax down the rows of each segment. */
export function segmentSoftmax(x: Tensor2D, owners: Tensor, segments: number): Tensor2D {
  const [exponentials] = exponentialsOf(x, owners, segments);
  return tf.div(exponentials, takeRows(sumRows(exponentials, owners, segments), owners));
}

/** One row for each segment, none of which may be empty. */
export function segmentLogSumExp(x: Tensor2D, owners: Tensor, segments: number): Tensor2D {
  const [exponentials, shifts] = exponentialsOf(x, owners, segments);
  return tf.add(tf.log(sumRows(exponentials, owners, segments)), shifts);
}

/** `log(1 + exp(x))`, in a form that overflows on no back end. */
export function softplus(x: Tensor): Tensor {
  return customOp([x], () => ({
    value: tf.add(tf.relu(x), tf.log1p(tf.exp(tf.neg(tf.abs(x))))),
    keep: [x],
    backward: (gradient, [input]) => [tf.mul(gradient, tf.sigmoid(input))],
  }));
}
