import { type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';

/** Zeroes a share `rate` of the values, and scales up the rest to keep the mean. The mask is drawn on the device. */
export function dropout(x: Tensor2D, rate: number, seed: number): Tensor2D {
  const isKept = tf.floor(tf.add(kernels().uniform(x.shape, seed), 1 - rate));
  return tf.mul(x, tf.mul(isKept, 1 / (1 - rate)));
}
