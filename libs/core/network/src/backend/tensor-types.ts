export type { Rank, Scalar, Tensor, Tensor2D, Variable } from '@tensorflow/tfjs-core';
