import { type Tensor, type Tensor2D, tf } from '../backend/tf';

/** The part of the WebAssembly back end that its own kernels use to reach their tensors. */
interface WasmBackend {
  typedArrayFromHeap(tensor: Tensor): unknown;
}

const viewOf = (tensor: Tensor): unknown =>
  (tf.backend() as unknown as WasmBackend).typedArrayFromHeap(tensor);

// These are views, not copies. Making a tensor may move the heap, so take them after the last one is made.
export const floatsOf = (tensor: Tensor): Float32Array => viewOf(tensor) as Float32Array;
export const integersOf = (tensor: Tensor): Int32Array => viewOf(tensor) as Int32Array;

export const matrixOf = (rows: number, width: number, value = 0): Tensor2D =>
  tf.fill([rows, width], value, 'float32');
