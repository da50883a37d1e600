import { isNative } from '../backend/backend';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';

/** WebAssembly multiplies about 18 times slower when given a transpose flag, so it transposes first. */
export function product(a: Tensor, b: Tensor, transposeA = false, transposeB = false): Tensor2D {
  if (isNative()) return tf.matMul(a, b, transposeA, transposeB);
  return tf.matMul(transposeA ? tf.transpose(a) : a, transposeB ? tf.transpose(b) : b);
}
