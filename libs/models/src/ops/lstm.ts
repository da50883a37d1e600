import { isNative } from '../backend/backend';
import type { Tensor, Tensor2D } from '../backend/tf';
import { fusedLstm } from './lstm-fused';
import { packedLstm } from './lstm-packed';

export interface LstmInput {
  /** The steps of all sequences, one sequence after another, with no padding. */
  x: Tensor2D;
  lengths: number[];
  backwards: boolean;
  /** [inputs + units, 4 × units], with the gates in TensorFlow's order: input, forget, cell, output. */
  kernel: Tensor;
  bias: Tensor;
}

/** The hidden state at every step, in the layout of `x`. */
export function lstm(input: LstmInput): Tensor2D {
  return isNative() ? fusedLstm(input) : packedLstm(input);
}
