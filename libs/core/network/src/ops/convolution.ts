import type { Rank } from '../backend/tensor-types';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { product } from '../kernels/product';
import { customOp } from './custom-op';

export const CONVOLUTION_WIDTH = 3;

function slide(x: Tensor, kernel: Tensor, bias?: Tensor): Tensor2D {
  const [rows, width] = x.shape;
  const filter = tf.reshape<Rank.R4>(kernel, [CONVOLUTION_WIDTH, 1, width, -1]);
  const image = tf.reshape<Rank.R4>(x, [1, rows, 1, width]);
  const result = tf.fused.conv2d({
    x: image,
    filter,
    strides: 1,
    pad: 'same',
    bias,
    activation: bias ? 'relu' : 'linear',
  });
  return tf.reshape(result, [rows, -1]);
}

/**
 * ReLU of a convolution down the rows of `x`, with a kernel of [3, inputs, outputs]. The gradient is written
 * as matrix products, because WebAssembly has no kernel for it.
 */
export function convolve(x: Tensor2D, kernel: Tensor, bias: Tensor): Tensor2D {
  const [rows] = x.shape;
  return customOp([x, kernel, bias], () => {
    const value = slide(x, kernel, bias);
    return {
      value,
      keep: [x, kernel, value],
      backward(gradient, [input, weights, output]) {
        const inner = kernels().reluGradient(gradient, output);
        const part = (tensor: Tensor, from: number): Tensor => tf.slice(tensor, from, rows - 1);
        const ofKernel = tf.stack([
          product(part(input, 0), part(inner, 1), true),
          product(input, inner, true),
          product(part(input, 1), part(inner, 0), true),
        ]);
        return [slide(inner, tf.transpose(tf.reverse(weights, 0), [0, 2, 1])), ofKernel, tf.sum(inner, 0)];
      },
    };
  });
}
