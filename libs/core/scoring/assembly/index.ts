// The SIMD kernels, in AssemblyScript. `npm run generate` compiles them to ../src/kernels/kernels.wasm.
// Addresses, strides and widths are all in bytes.

export { applyGates, softmax } from './activations';
export { runLstm } from './lstm';
export { poolSpans } from './pooling';
export { sumTerms } from './sums';
export { listIds, listNonZeros } from './terms';
