export type { Scalar, Tensor, Tensor2D, Variable } from '@tensorflow/tfjs-core';
