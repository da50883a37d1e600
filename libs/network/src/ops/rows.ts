import { type Tensor2D, tf } from '../backend/tf';
import { customOp, valuesOf } from './custom-op';

/** Where each of a run of sequences starts, and after them where the last one ends. */
export function startsOf(lengths: number[]): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}

/** The rows of `x` at `indexes`. */
export function takeRows(x: Tensor2D, indexes: Int32Array): Tensor2D {
  const [rows, width] = x.shape;
  return customOp([x], () => ({
    value: tf.gather(x, tf.tensor1d(indexes, 'int32')),
    backward(gradient) {
      const taken = valuesOf(gradient);
      const result = new Float32Array(rows * width);
      for (let row = 0; row < indexes.length; row++) {
        const [from, to] = [row * width, indexes[row] * width];
        for (let column = 0; column < width; column++) result[to + column] += taken[from + column];
      }
      return [tf.tensor2d(result, [rows, width])];
    },
  }));
}
