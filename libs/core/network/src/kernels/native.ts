import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import type { KernelSet } from './kernel-set';
import { fusedBiLstm } from './lstm-fused';
import { type Attributes, gatherNative, runNative } from './native-op';

const FLOAT: Attributes = { T: 'float32' };
const SEGMENTS: Attributes = { ...FLOAT, Tindices: 'int32' };

const count = (value: number): Tensor => tf.scalar(value, 'int32');

const run = (kernel: string, inputs: Tensor[], attributes = FLOAT): Tensor2D =>
  runNative(kernel, inputs, 1, attributes)[0] as Tensor2D;

export const nativeKernels: KernelSet = {
  gather: gatherNative,
  segmentSum: (x, owners, segments) => run('UnsortedSegmentSum', [x, owners, count(segments)], SEGMENTS),
  segmentMax: (x, owners, segments) => run('UnsortedSegmentMax', [x, owners, count(segments)], SEGMENTS),
  sparseSum: (x, indexes, owners, segments) =>
    run('SparseSegmentSumWithNumSegments', [x, indexes, owners, count(segments)]),
  sparseSumGradient: (ofSums, indexes, owners, rows) =>
    run('SparseSegmentSumGrad', [ofSums, indexes, owners, count(rows)]),
  replaceRows: (x, indexes, rows) => run('InplaceUpdate', [x, indexes, rows]),
  uniform: (shape, seed) =>
    run('StatelessRandomUniform', [tf.tensor1d(shape, 'int32'), tf.tensor1d([seed, 0], 'int32')], {
      dtype: 'float32',
      T: 'int32',
      Tseed: 'int32',
    }),
  reluGradient: (gradient, output) => run('ReluGrad', [gradient, output]),
  biLstm: fusedBiLstm,
};
