import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp } from './custom-op';

const EPSILON = 1e-5;

/** Divides each row by its root mean square (Zhang and Sennrich 2019), then scales each column. */
export function normaliseRows(x: Tensor2D, gain: Tensor): Tensor2D {
  return customOp([x, gain], () => {
    const rowScales = tf.rsqrt(tf.add(tf.mean(tf.square(x), 1, true), EPSILON));
    const scaled = tf.mul(x, rowScales);
    return {
      value: tf.mul<Tensor2D>(scaled, gain),
      keep: [scaled, rowScales, gain],
      backward(gradient, [unit, scales, gains]) {
        const ofUnit = tf.mul(gradient, gains);
        const along = tf.mul(unit, tf.mean(tf.mul(ofUnit, unit), 1, true));
        return [tf.mul(tf.sub(ofUnit, along), scales), tf.sum(tf.mul(gradient, unit), 0)];
      },
    };
  });
}
