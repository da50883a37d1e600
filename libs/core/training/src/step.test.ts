import { loadGradients, Parameters, type Scalar, tf, Weights, zeros } from '@faultline/network';
import { onEachBackend } from '@faultline/network/testing';
import { expect, it, onTestFinished } from 'vitest';
import { Adam } from './adam';
import { trainStep } from './step';

function learnerOf(shape: number[], values: number[], settings = {}) {
  const weights = new Weights(new Parameters(new Map([['w', { shape, values: Float32Array.from(values) }]])));
  const optimizer = new Adam({ weightDecay: 0, clipNorm: null, ...settings });
  onTestFinished(() => {
    weights.dispose();
    optimizer.dispose();
  });
  return {
    weights,
    optimizer,
    w: () => weights.get('w', shape, zeros),
    read: () => [...weights.read().get('w').values],
  };
}

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 4));

onEachBackend(() => {
  it("takes the steps that TensorFlow.js's Adam takes", () => {
    loadGradients();
    const theirs = tf.variable(tf.tensor1d([1, -2]));
    const optimizer = tf.train.adam(0.1);
    const learner = learnerOf([2], [1, -2]);
    for (let step = 1; step <= 5; step++) {
      const [expected] = optimizer.minimize(() => tf.sum(tf.square(theirs)), true, [theirs]).dataSync();
      expect(trainStep(learner, () => tf.sum(tf.square(learner.w())), { step, rate: 0.1 })).toBeCloseTo(
        expected,
        3,
      );
    }
    expect(learner.read()).toEqual(close([...theirs.dataSync()]));
  });

  it('clips the gradient to its norm', () => {
    const learner = learnerOf([2], [0, 0], { clipNorm: 5 });
    trainStep(learner, () => tf.sum(tf.mul(learner.w(), [30, 40])), { step: 1, rate: 1 });
    expect([...learner.optimizer.read().get('mean/w').values]).toEqual(close([0.3, 0.4]));
  });

  it('moves and decays only the rows of a table that were used', () => {
    const learner = learnerOf([3, 1], [1, 2, 3], { weightDecay: 0.5 });
    const loss = (): Scalar => tf.sum(learner.weights.rowsOf('w', [3, 1], zeros, Int32Array.of(2, 0)));
    trainStep(learner, loss, { step: 1, rate: 0.1 });
    expect(learner.read()).toEqual(close([0.95 - 0.1, 2, 3 * 0.95 - 0.1]));
  });

  it('says so when a gradient is infinite, though the loss is not', () => {
    const learner = learnerOf([1], [0]);
    expect(() => trainStep(learner, () => tf.sum(tf.sqrt(learner.w())), { step: 7, rate: 1 })).toThrow(
      /diverged at step 7/,
    );
  });
});
