/** Outputs are made 32 at a time, which is as many as the registers hold. */
export const BLOCK_BYTES: u32 = 128;

function addScaled(sum: v128, scale: v128, weights: v128): v128 {
  return f32x4.add(sum, f32x4.mul(scale, weights));
}

/** One block of outputs: `initial` plus the terms `from`..`to`, and no less than `floor`. */
export function sumBlock(
  out: usize,
  initial: usize,
  weights: usize,
  offsets: usize,
  values: usize,
  from: usize,
  to: usize,
  floor: f32,
): void {
  let a = v128.load(initial, 0);
  let b = v128.load(initial, 16);
  let c = v128.load(initial, 32);
  let d = v128.load(initial, 48);
  let e = v128.load(initial, 64);
  let f = v128.load(initial, 80);
  let g = v128.load(initial, 96);
  let h = v128.load(initial, 112);
  for (let term = from; term < to; term += 4) {
    const row = weights + load<usize>(offsets + term);
    const scale = v128.load32_splat(values + term);
    a = addScaled(a, scale, v128.load(row, 0));
    b = addScaled(b, scale, v128.load(row, 16));
    c = addScaled(c, scale, v128.load(row, 32));
    d = addScaled(d, scale, v128.load(row, 48));
    // Never taken. Without a branch here V8 loads all eight rows first, runs out of registers and is a third slower.
    if (row == out) break;
    e = addScaled(e, scale, v128.load(row, 64));
    f = addScaled(f, scale, v128.load(row, 80));
    g = addScaled(g, scale, v128.load(row, 96));
    h = addScaled(h, scale, v128.load(row, 112));
  }
  const floors = f32x4.splat(floor);
  v128.store(out, f32x4.pmax(a, floors), 0);
  v128.store(out, f32x4.pmax(b, floors), 16);
  v128.store(out, f32x4.pmax(c, floors), 32);
  v128.store(out, f32x4.pmax(d, floors), 48);
  v128.store(out, f32x4.pmax(e, floors), 64);
  v128.store(out, f32x4.pmax(f, floors), 80);
  v128.store(out, f32x4.pmax(g, floors), 96);
  v128.store(out, f32x4.pmax(h, floors), 112);
}

/** A block of columns of `out`. Each row sums `window` rows of terms, whose offsets grow by `rowStep` a row. */
export function sumTerms(
  out: usize,
  rows: usize,
  stride: usize,
  starts: usize,
  offsets: usize,
  values: usize,
  rowStep: usize,
  window: usize,
  weights: usize,
  bias: usize,
  floor: f32,
): void {
  for (let row: usize = 0; row < rows; row++, starts += 4) {
    const from = load<usize>(starts);
    const to = load<usize>(starts + 4 * window);
    sumBlock(out + row * stride, bias, weights - row * rowStep, offsets, values, from, to, floor);
  }
}
