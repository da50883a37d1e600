import { isNative } from '../backend/backend';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp } from './custom-op';
import { runNative } from './native-op';

export type Activation = 'linear' | 'relu';

/** WebAssembly multiplies about 18 times slower when given a transpose flag, so it transposes first. */
export function product(a: Tensor, b: Tensor, transposeA = false, transposeB = false): Tensor2D {
  if (isNative()) return tf.matMul(a, b, transposeA, transposeB);
  return tf.matMul(transposeA ? tf.transpose(a) : a, transposeB ? tf.transpose(b) : b);
}

/** `activation(x · kernel + bias)` */
export function dense(x: Tensor2D, kernel: Tensor, bias: Tensor, activation: Activation): Tensor2D {
  return customOp([x, kernel, bias], () => {
    const value = tf.fused.matMul({ a: x, b: kernel, bias, activation }) as Tensor2D;
    return {
      value,
      keep: [x, kernel, value],
      backward(gradient, [input, weights, output]) {
        const inner = activation === 'relu' ? reluGradient(gradient, output) : gradient;
        return [product(inner, weights, false, true), product(input, inner, true), tf.sum(inner, 0)];
      },
    };
  });
}

export function reluGradient(gradient: Tensor, output: Tensor): Tensor {
  return isNative() ? runNative('ReluGrad', [gradient, output], 1)[0] : tf.mul(gradient, tf.step(output));
}
