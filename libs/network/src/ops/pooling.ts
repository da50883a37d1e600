import { type Tensor2D, tf } from '../backend/tf';
import { customOp, valuesOf } from './custom-op';

/** Runs of rows that do not overlap. */
export interface Spans {
  starts: number[];
  lengths: number[];
}

/** For each span, the largest value of each column, then the mean of each. */
export function maxAndMean(x: Tensor2D, { starts, lengths }: Spans): Tensor2D {
  const [rows, width] = x.shape;
  return customOp([x], () => {
    const values = valuesOf(x);
    const pooled = new Float32Array(starts.length * 2 * width);
    const winners = new Int32Array(starts.length * width);
    for (let span = 0; span < starts.length; span++) {
      const [first, end] = [starts[span] * width, (starts[span] + lengths[span]) * width];
      for (let column = 0; column < width; column++) {
        let winner = first + column;
        let most = values[winner];
        let sum = most;
        for (let at = winner + width; at < end; at += width) {
          const value = values[at];
          sum += value;
          // Without a branch, which would be mispredicted about as often as not.
          winner += (at - winner) * Number(value > most);
          most = values[winner];
        }
        winners[span * width + column] = winner;
        pooled[span * 2 * width + column] = most;
        pooled[(span * 2 + 1) * width + column] = sum / lengths[span];
      }
    }
    return {
      value: tf.tensor2d(pooled, [starts.length, 2 * width]),
      backward(gradient) {
        const ofPooled = valuesOf(gradient);
        const result = new Float32Array(rows * width);
        for (let span = 0; span < starts.length; span++) {
          const first = starts[span] * width;
          for (let column = 0; column < width; column++)
            result[first + column] = ofPooled[(span * 2 + 1) * width + column] / lengths[span];
          for (let row = 1; row < lengths[span]; row++)
            result.copyWithin(first + row * width, first, first + width);
          for (let column = 0; column < width; column++)
            result[winners[span * width + column]] += ofPooled[span * 2 * width + column];
        }
        return [tf.tensor2d(result, [rows, width])];
      },
    };
  });
}
