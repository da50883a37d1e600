import { isNative } from '../backend/backend';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { fusedBiLstm } from './lstm-fused';
import { packedLstm } from './lstm-packed';

export interface LstmWeights {
  /** [inputs + units, 4 × units], with the gates in TensorFlow's order: input, forget, cell, output. */
  kernel: Tensor;
  bias: Tensor;
}

/**
 * `x` holds the steps of all sequences, one sequence after another, with no padding. The result has a row for each
 * step: the hidden state going forwards, then that going backwards. `directions` is in the same order.
 */
export function biLstm(x: Tensor2D, lengths: number[], directions: LstmWeights[]): Tensor2D {
  if (isNative()) return fusedBiLstm(x, lengths, directions);
  return tf.concat(
    directions.map((weights, direction) => packedLstm(x, lengths, weights, direction === 1)),
    1,
  );
}
