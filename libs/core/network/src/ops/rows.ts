import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { customOp } from './custom-op';

export const indexesOf = (indexes: Int32Array | number[]): Tensor => tf.tensor1d(indexes, 'int32');

/** The rows of `x` at `indexes`. */
export function takeRows(x: Tensor2D, indexes: Tensor): Tensor2D {
  return customOp([x], () => ({
    value: kernels().gather(x, indexes),
    keep: [indexes],
    backward: (gradient, [owners]) => [kernels().segmentSum(gradient, owners, x.shape[0])],
  }));
}

/** For each segment, the sum of the rows that `owners` gives it. */
export function sumRows(x: Tensor2D, owners: Tensor, segments: number): Tensor2D {
  return customOp([x], () => ({
    value: kernels().segmentSum(x, owners, segments),
    keep: [owners],
    backward: (gradient, [indexes]) => [kernels().gather(gradient, indexes)],
  }));
}
