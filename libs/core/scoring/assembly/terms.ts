// A list of terms is a sparse matrix: for each term a value and the offset of the weights that it scales, and
// for each row where its terms start. Offsets grow from row to row, so that one run of terms is a convolution's window.

import { BLOCK_BYTES } from './sums';

/** For each of the 16 sets of lanes, the shuffle that moves those lanes to the front. */
const COMPACTIONS = memory.data(16 * 16, 16);
for (let lanes = 0; lanes < 16; lanes++) {
  for (let lane = 0, kept = 0; lane < 4; lane++) {
    if (lanes & (1 << lane))
      store<u32>(COMPACTIONS + 16 * lanes + 4 * kept++, 0x03020100 + 0x04040404 * lane);
  }
}

/** After a ReLU most values are zero, and need no multiplying. */
export function listNonZeros(
  starts: usize,
  offsets: usize,
  values: usize,
  x: usize,
  rows: usize,
  width: usize,
  stride: usize,
): void {
  const step = i32x4.splat(4 * BLOCK_BYTES);
  let places = i32x4(0, BLOCK_BYTES, 2 * BLOCK_BYTES, 3 * BLOCK_BYTES);
  let end: usize = 0;
  for (let row: usize = 0; row < rows; row++, x += stride) {
    store<usize>(starts + 4 * row, end);
    for (let at = x; at < x + width; at += 16) {
      const four = v128.load(at);
      const lanes = i32x4.bitmask(f32x4.ne(four, f32x4.splat(0)));
      const compaction = v128.load(COMPACTIONS + 16 * lanes);
      v128.store(values + end, i8x16.swizzle(four, compaction));
      v128.store(offsets + end, i8x16.swizzle(places, compaction));
      places = i32x4.add(places, step);
      end += 4 * popcnt(lanes);
    }
  }
  store<usize>(starts + 4 * rows, end);
}

/** One term for each id of each token, but none for padding. */
export function listIds(
  starts: usize,
  offsets: usize,
  values: usize,
  ids: usize,
  tokens: usize,
  channels: usize,
  bytesPerId: usize,
): void {
  let end: usize = 0;
  for (let token: usize = 0; token < tokens; token++) {
    store<usize>(starts + 4 * token, end);
    for (let channel: usize = 0; channel < channels; channel++, ids += 2) {
      const id = load<u16>(ids);
      store<f32>(values + end, 1);
      store<usize>(offsets + end, id * bytesPerId + token * BLOCK_BYTES);
      end += 4 * usize(id != 0);
    }
  }
  store<usize>(starts + 4 * tokens, end);
}
