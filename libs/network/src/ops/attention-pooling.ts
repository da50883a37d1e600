import { type Tensor2D, tf } from '../backend/tf';
import { customOp, valuesOf } from './custom-op';
import { startsOf } from './rows';

/** For each sequence, the mean of its rows weighted by the softmax of their `importance`. Zeros if it has none. */
export function attentionPool(x: Tensor2D, importance: Tensor2D, lengths: number[]): Tensor2D {
  const [rows, width] = x.shape;
  const starts = startsOf(lengths);
  return customOp([x, importance], () => {
    const [values, weights] = [valuesOf(x), valuesOf(importance).slice()];
    const pooled = new Float32Array(lengths.length * width);
    lengths.forEach((_, sequence) => {
      const own = weights.subarray(starts[sequence], starts[sequence + 1]);
      const top = own.reduce((most, each) => Math.max(most, each), -Infinity);
      const total = own.reduce((sum, each) => sum + Math.exp(each - top), 0);
      for (let row = starts[sequence]; row < starts[sequence + 1]; row++) {
        weights[row] = Math.exp(weights[row] - top) / total;
        for (let column = 0; column < width; column++)
          pooled[sequence * width + column] += weights[row] * values[row * width + column];
      }
    });
    return {
      value: tf.tensor2d(pooled, [lengths.length, width]),
      backward(gradient) {
        const [ofPooled, ofValues, ofImportance] = [
          valuesOf(gradient),
          new Float32Array(rows * width),
          new Float32Array(rows),
        ];
        lengths.forEach((_, sequence) => {
          for (let row = starts[sequence]; row < starts[sequence + 1]; row++) {
            let pull = 0;
            for (
              let column = 0, at = row * width, to = sequence * width;
              column < width;
              column++, at++, to++
            ) {
              ofValues[at] = weights[row] * ofPooled[to];
              pull += ofPooled[to] * (values[at] - pooled[to]);
            }
            ofImportance[row] = weights[row] * pull;
          }
        });
        return [tf.tensor2d(ofValues, [rows, width]), tf.tensor2d(ofImportance, [rows, 1])];
      },
    };
  });
}
