import { BLOCK_BYTES, sumBlock } from './sums';

const MAX_WIDTH = 4096;
const CELLS = memory.data(MAX_WIDTH, 16);
/** The hidden state is dense, so its terms are its units in order. */
const UNIT_OFFSETS = memory.data(MAX_WIDTH, 16);
for (let unit = 0; unit < MAX_WIDTH / 4; unit++) store<u32>(UNIT_OFFSETS + 4 * unit, unit * BLOCK_BYTES);

function horner(higher: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(higher, x), f32x4.splat(coefficient));
}

/** 1 / (1 + 2^power), to within 1e-6: a Taylor series for the fraction, and the exponent's bits for the rest. */
function logistic(power: v128): v128 {
  const bounded = f32x4.pmin(f32x4.pmax(power, f32x4.splat(-40)), f32x4.splat(40));
  // Adding 1.5 × 2^23 rounds, and leaves the whole number in the low bits.
  const rounded = f32x4.add(bounded, f32x4.splat(12582912));
  const fraction = f32x4.sub(bounded, f32x4.sub(rounded, f32x4.splat(12582912)));
  let series = horner(f32x4.splat(0.0013333558), fraction, 0.0096181291);
  series = horner(horner(series, fraction, 0.0555041087), fraction, 0.240226507);
  series = horner(horner(series, fraction, 0.6931471806), fraction, 1);
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), i32x4.add(series, i32x4.shl(rounded, 23))));
}

function sigmoid(x: v128): v128 {
  return logistic(f32x4.mul(x, f32x4.splat(-Mathf.LOG2E)));
}

function tanh(x: v128): v128 {
  return horner(sigmoid(f32x4.add(x, x)), f32x4.splat(2), -1);
}

/**
 * One sequence in one direction: the strides are negative to go backwards. `gates` holds the input's share of the
 * input, forget, cell and output gates, each `width` wide, and is overwritten.
 */
export function runLstm(
  out: usize,
  outStride: isize,
  gates: usize,
  gatesStride: isize,
  steps: usize,
  width: usize,
  recurrent: usize,
): void {
  memory.fill(CELLS, 0, width);
  for (let step: usize = 0; step < steps; step++, out += outStride, gates += gatesStride) {
    for (let column: usize = 0; step > 0 && column < 4 * width; column += BLOCK_BYTES) {
      const weights = recurrent + (column * width) / 4;
      sumBlock(gates + column, gates + column, weights, UNIT_OFFSETS, out - outStride, 0, width, -Infinity);
    }
    for (let unit: usize = 0; unit < width; unit += 16) {
      const added = f32x4.mul(sigmoid(v128.load(gates + unit)), tanh(v128.load(gates + 2 * width + unit)));
      const kept = f32x4.mul(sigmoid(v128.load(gates + width + unit)), v128.load(CELLS + unit));
      const cell = f32x4.add(added, kept);
      v128.store(CELLS + unit, cell);
      v128.store(out + unit, f32x4.mul(sigmoid(v128.load(gates + 3 * width + unit)), tanh(cell)));
    }
  }
}
