import type { Config } from '@faultline/config';
import type { EncoderShape } from '@faultline/encoding';
import {
  architectureOf,
  type Gradients,
  loadGradients,
  Network,
  type Parameters,
  tf,
  valuesOf,
} from '@faultline/network';
import type { Random } from '@faultline/random';
import { type Batch, lossOf } from './objective';

interface Learner {
  config: Config;
  shape: EncoderShape;
  parameters: Parameters;
  gradients: Gradients;
}

/** Runs a batch forwards and backwards, adds to the learner's gradients and returns the loss. */
export function backpropagate(
  { config, shape, parameters, gradients }: Learner,
  batch: Batch,
  random: Random,
): number {
  if (batch.segments.length === 0) return 0;
  loadGradients();
  let batchLoss = 0;
  tf.tidy(() => {
    tf.grad((anchor) => {
      const network = new Network(config, shape, parameters, { random, gradients, anchor });
      const logits = architectureOf(config).forward(network, batch.segments);
      const { loss, slopes } = lossOf(batch, valuesOf(logits), config);
      batchLoss = loss;
      // The gradient of this sum by the logits is `slopes`, as is the loss's.
      return tf.sum(tf.mul(logits, tf.tensor2d(slopes, logits.shape)));
    })(tf.scalar(0));
  });
  return batchLoss;
}
