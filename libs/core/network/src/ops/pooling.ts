import { type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { customOp } from './custom-op';
import { indexesOf, sumRows } from './rows';
import { ownersOf, type Spans, startsOf } from './sequences';
import { segmentSoftmax } from './softmax';

/** For each span, the largest value of each column, then the mean of each. */
export function maxAndMean(x: Tensor2D, spans: Spans): Tensor2D {
  const [rows, width] = x.shape;
  // The last segment takes the rows between the spans, and is dropped.
  const segments = spans.lengths.length + 1;
  return customOp([x], () => {
    const ownerOfRow = indexesOf(ownersOf(spans, rows));
    const lengths = tf.tensor2d([...spans.lengths, 1], [segments, 1]);
    const largest = kernels().segmentMax(x, ownerOfRow, segments);
    const means = tf.div<Tensor2D>(kernels().segmentSum(x, ownerOfRow, segments), lengths);
    return {
      value: tf.slice(tf.concat([largest, means], 1), 0, segments - 1),
      keep: [x, ownerOfRow, lengths, largest],
      backward(gradient, [input, owners, sizes, maxima]) {
        const padded = tf.concat([gradient, tf.fill([1, 2 * width], 0)]);
        const [ofMaxima, ofMeans] = tf.split(padded, 2, 1);
        // Rows that tie for the largest value share its gradient.
        const wins = tf.cast(tf.equal(input, kernels().gather(maxima, owners)), 'float32');
        const ofWinner = tf.div(ofMaxima, kernels().segmentSum(wins, owners, segments));
        const throughMax = tf.mul(wins, kernels().gather(ofWinner, owners));
        return [tf.add(throughMax, kernels().gather(tf.div(ofMeans, sizes), owners))];
      },
    };
  });
}

/** For each sequence, the mean of its rows weighted by the softmax of their `importance`. Zeros if it has none. */
export function attentionPool(x: Tensor2D, importance: Tensor2D, lengths: number[]): Tensor2D {
  const owners = indexesOf(ownersOf({ starts: startsOf(lengths), lengths }, x.shape[0]));
  return sumRows(tf.mul(x, segmentSoftmax(importance, owners, lengths.length)), owners, lengths.length);
}
