import { Random } from '@faultline/random';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { floatsOf, integersOf, matrixOf } from './heap';
import type { KernelSet } from './kernel-set';
import { packedLstm } from './lstm-packed';

const widthOf = ({ shape }: Tensor): number => shape[1] ?? 1;

/** Adds rows of `x` to rows of a new matrix. Without a list of rows, they are taken in order. */
function addRows(x: Tensor, sources: Tensor | null, targets: Tensor | null, rows: number): Tensor2D {
  const width = widthOf(x);
  const result = matrixOf(rows, width);
  const [source, target] = [floatsOf(x), floatsOf(result)];
  const [sourceRows, targetRows] = [sources && integersOf(sources), targets && integersOf(targets)];
  const terms = (sourceRows ?? targetRows)?.length ?? rows;
  for (let term = 0; term < terms; term++) {
    let from = (sourceRows ? sourceRows[term] : term) * width;
    let to = (targetRows ? targetRows[term] : term) * width;
    const end = to + width;
    // Four at a time takes a third less.
    for (; to + 3 < end; to += 4, from += 4) {
      target[to] += source[from];
      target[to + 1] += source[from + 1];
      target[to + 2] += source[from + 2];
      target[to + 3] += source[from + 3];
    }
    while (to < end) target[to++] += source[from++];
  }
  return result;
}

export const wasmKernels: KernelSet = {
  gather(x, indexes) {
    const width = widthOf(x);
    const result = matrixOf(indexes.size, width);
    const [source, rows, { buffer, byteOffset }] = [floatsOf(x), integersOf(indexes), floatsOf(result)];
    // One view of the whole heap saves making one for each row.
    const heap = new Float32Array(buffer);
    const [from, to] = [source.byteOffset / 4, byteOffset / 4];
    for (let row = 0; row < rows.length; row++)
      heap.copyWithin(to + row * width, from + rows[row] * width, from + (rows[row] + 1) * width);
    return result;
  },
  segmentSum: (x, owners, segments) => addRows(x, null, owners, segments),
  segmentMax(x, owners, segments) {
    const width = widthOf(x);
    const result = matrixOf(segments, width, -Infinity);
    const [values, rows, most] = [floatsOf(x), integersOf(owners), floatsOf(result)];
    for (let row = 0, from = 0; row < rows.length; row++) {
      for (let to = rows[row] * width, end = to + width; to < end; to++, from++)
        most[to] = Math.max(most[to], values[from]);
    }
    return result;
  },
  sparseSum: addRows,
  sparseSumGradient: (ofSums, indexes, owners, rows) => addRows(ofSums, owners, indexes, rows),
  replaceRows(x, indexes, rows) {
    const [width, target, source] = [widthOf(x), floatsOf(x), floatsOf(rows)];
    integersOf(indexes).forEach((row, at) =>
      target.set(source.subarray(at * width, (at + 1) * width), row * width),
    );
    return tf.clone(x) as Tensor2D;
  },
  uniform(shape, seed) {
    const result = tf.fill(shape, 0, 'float32');
    const [values, random] = [floatsOf(result), new Random(seed)];
    // With more than 24 bits, a value could round up to 1.
    for (let at = 0; at < values.length; at++) values[at] = random.below(2 ** 24) / 2 ** 24;
    return result;
  },
  reluGradient: (gradient, output) => tf.mul(gradient, tf.step(output)),
  biLstm: (x, lengths, directions) =>
    tf.concat(
      directions.map((weights, direction) => packedLstm(x, lengths, weights, direction === 1)),
      1,
    ),
};
