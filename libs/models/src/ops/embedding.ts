import { PADDING_ID } from '@faultline/encoding';

/** For each token, the sum of the table's rows for its ids. Padding adds nothing. */
export function sumEmbeddings(
  table: Float32Array,
  width: number,
  ids: Uint16Array,
  channels: number,
): Float32Array {
  const sums = new Float32Array((ids.length / channels) * width);
  for (let slot = 0, to = 0; slot < ids.length; to += width) {
    for (const end = slot + channels; slot < end; slot++) {
      if (ids[slot] === PADDING_ID) continue;
      const from = ids[slot] * width;
      for (let column = 0; column < width; column++) sums[to + column] += table[from + column];
    }
  }
  return sums;
}

/** The reverse: adds each token's gradient to the rows that made it. */
export function scatterGradients(
  ofTable: Float32Array,
  width: number,
  ids: Uint16Array,
  channels: number,
  ofSums: Float32Array,
): void {
  for (let slot = 0, from = 0; slot < ids.length; from += width) {
    for (const end = slot + channels; slot < end; slot++) {
      if (ids[slot] === PADDING_ID) continue;
      const to = ids[slot] * width;
      for (let column = 0; column < width; column++) ofTable[to + column] += ofSums[from + column];
    }
  }
}
