import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { product } from '../kernels/product';
import { customOp } from './custom-op';

export type Activation = 'linear' | 'relu';

/** `activation(x · kernel + bias)` */
export function dense(x: Tensor2D, kernel: Tensor, bias: Tensor, activation: Activation): Tensor2D {
  return customOp([x, kernel, bias], () => {
    const value = tf.fused.matMul({ a: x, b: kernel, bias, activation }) as Tensor2D;
    return {
      value,
      keep: [x, kernel, value],
      backward(gradient, [input, weights, output]) {
        const inner = activation === 'relu' ? kernels().reluGradient(gradient, output) : gradient;
        return [product(inner, weights, false, true), product(input, inner, true), tf.sum(inner, 0)];
      },
    };
  });
}
