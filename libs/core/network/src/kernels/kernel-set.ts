import type { Tensor, Tensor2D } from '../backend/tf';

export interface LstmWeights {
  /** [inputs + units, 4 × units], with the gates in TensorFlow's order: input, forget, cell, output. */
  kernel: Tensor;
  bias: Tensor;
}

/**
 * What TensorFlow.js does not expose, lacks on WebAssembly, or does slowly or through the host. Indexes are int32
 * vectors. Only `biLstm` has a gradient: to differentiation, the other results are constants.
 */
export interface KernelSet {
  gather(x: Tensor, indexes: Tensor): Tensor2D;
  /** Row `i` of `x` belongs to segment `owners[i]`. */
  segmentSum(x: Tensor, owners: Tensor, segments: number): Tensor2D;
  segmentMax(x: Tensor, owners: Tensor, segments: number): Tensor2D;
  /** `segmentSum` of `gather`, without the rows in between. `owners` must not decrease. */
  sparseSum(x: Tensor, indexes: Tensor, owners: Tensor, segments: number): Tensor2D;
  sparseSumGradient(ofSums: Tensor, indexes: Tensor, owners: Tensor, rows: number): Tensor2D;
  /** `x` with some rows replaced. It takes over the memory of `x`, which must not be used again. */
  replaceRows(x: Tensor, indexes: Tensor, rows: Tensor): Tensor2D;
  /** In [0, 1). One seed gives one result on one back end. */
  uniform(shape: number[], seed: number): Tensor;
  reluGradient(gradient: Tensor, output: Tensor): Tensor;
  /**
   * `x` holds the steps of all sequences, one sequence after another, with no padding. The result has a row for each
   * step: the hidden state going forwards, then that going backwards. `directions` is in the same order.
   */
  biLstm(x: Tensor2D, lengths: number[], directions: LstmWeights[]): Tensor2D;
}
