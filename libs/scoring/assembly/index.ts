// The SIMD kernels, in AssemblyScript. `npm run generate` compiles them to ../src/simd/kernels.wasm.
// Addresses, strides and widths are all in bytes.

export { runLstm } from './lstm';
export { poolSpans } from './pooling';
export { sumTerms } from './sums';
export { listIds, listNonZeros } from './terms';
