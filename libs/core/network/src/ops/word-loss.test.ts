import { expect, it } from 'vitest';
import { onEachBackend } from '../backend/each-backend.test-support';
import { loadGradients } from '../backend/gradients';
import { tf } from '../backend/tf';
import { wordLoss } from './word-loss';

onEachBackend(() => {
  it("has the value and gradients of TensorFlow.js's own log-softmax, across several blocks of rows", () => {
    loadGradients();
    tf.tidy(() => {
      const inputs = [[700, 3], [5, 3], [5]].map((shape, seed) =>
        tf.randomNormal(shape, 0, 1, 'float32', seed),
      );
      const targets = Array.from({ length: 700 }, (_, row) => (row * row) % 5);
      const hot = tf.tensor2d(
        targets.map((target) => [0, 1, 2, 3, 4].map((word) => Number(word === target))),
      );
      const plain = (x, table, bias) =>
        tf.div(tf.sum(tf.mul(tf.logSoftmax(tf.add(tf.matMul(x, table, false, true), bias)), hot)), -350);
      const [ours, theirs] = [(x, table, bias) => tf.mul(wordLoss(x, table, bias, targets), 2), plain].map(
        (loss) => {
          const { value, grads } = tf.valueAndGrads(loss)(inputs);
          return [value, ...grads].flatMap((tensor) => [...tensor.dataSync()]);
        },
      );
      expect(ours).toEqual(theirs.map((value) => expect.closeTo(value, 4)));
    });
  });
});
