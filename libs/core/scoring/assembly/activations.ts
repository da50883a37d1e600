function horner(higher: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(higher, x), f32x4.splat(coefficient));
}

/** To within 4e-6 of itself: a Taylor series for the fraction, and the exponent's bits for the rest. */
function twoTo(power: v128, bound: f32): v128 {
  const bounded = f32x4.pmin(f32x4.pmax(power, f32x4.splat(-bound)), f32x4.splat(bound));
  // Adding 1.5 × 2^23 rounds, and leaves the whole number in the low bits.
  const rounded = f32x4.add(bounded, f32x4.splat(12582912));
  const fraction = f32x4.sub(bounded, f32x4.sub(rounded, f32x4.splat(12582912)));
  let series = horner(f32x4.splat(0.0013333558), fraction, 0.0096181291);
  series = horner(horner(series, fraction, 0.0555041087), fraction, 0.240226507);
  series = horner(horner(series, fraction, 0.6931471806), fraction, 1);
  return i32x4.add(series, i32x4.shl(rounded, 23));
}

function sigmoid(x: v128): v128 {
  const odds = twoTo(f32x4.mul(x, f32x4.splat(-Mathf.LOG2E)), 40);
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), odds));
}

function tanh(x: v128): v128 {
  return horner(sigmoid(f32x4.add(x, x)), f32x4.splat(2), -1);
}

/** One step of an LSTM, once its gates are summed: updates the cells, and writes the hidden state. */
export function applyGates(out: usize, cells: usize, gates: usize, width: usize): void {
  for (let unit: usize = 0; unit < width; unit += 16) {
    const added = f32x4.mul(sigmoid(v128.load(gates + unit)), tanh(v128.load(gates + 2 * width + unit)));
    const kept = f32x4.mul(sigmoid(v128.load(gates + width + unit)), v128.load(cells + unit));
    const cell = f32x4.add(added, kept);
    v128.store(cells + unit, cell);
    v128.store(out + unit, f32x4.mul(sigmoid(v128.load(gates + 3 * width + unit)), tanh(cell)));
  }
}

/** In place. */
export function softmax(scores: usize, width: usize): void {
  const end = scores + width;
  let most = f32x4.splat(-Infinity);
  for (let at = scores; at < end; at += 16) most = f32x4.pmax(most, v128.load(at));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
  let total = f32x4.splat(0);
  for (let at = scores; at < end; at += 16) {
    const share = twoTo(f32x4.mul(f32x4.sub(v128.load(at), most), f32x4.splat(Mathf.LOG2E)), 100);
    v128.store(at, share);
    total = f32x4.add(total, share);
  }
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
  total = f32x4.add(total, v128.shuffle<f32>(total, total, 1, 0, 3, 2));
  for (let at = scores; at < end; at += 16) v128.store(at, f32x4.div(v128.load(at), total));
}
