import { Failure } from '@faultline/errors';
import { type Scalar, tf, valuesOf, type Weights } from '@faultline/network';
import type { Adam } from './adam';

export interface Learner {
  weights: Weights;
  optimizer: Adam;
}

/**
 * One step of training, for any network and objective: `lossOf` runs the forward pass on the learner's weights.
 * Returns the loss, which is all that leaves the device. `step` counts from 1.
 */
export function trainStep(
  { weights, optimizer }: Learner,
  lossOf: () => Scalar,
  { step, rate }: { step: number; rate: number },
): number {
  const [result] = tf.tidy(() => {
    const { loss, gradients } = weights.differentiate(lossOf);
    const norm = optimizer.update(gradients, step, rate);
    // Zero times an infinite norm is NaN, so this one number also tells whether the gradients were finite.
    return valuesOf(tf.add(loss, tf.mul(norm, 0)));
  });
  if (!Number.isFinite(result))
    throw new Failure('conflict', `training diverged at step ${step}: lower learningRate or set clipNorm`);
  return result;
}
