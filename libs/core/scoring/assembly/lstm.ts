import { applyGates } from './activations';
import { BLOCK_BYTES, sumBlock } from './sums';

const MAX_WIDTH = 4096;
const CELLS = memory.data(MAX_WIDTH, 16);
/** The hidden state is dense, so its terms are its units in order. */
const UNIT_OFFSETS = memory.data(MAX_WIDTH, 16);
for (let unit = 0; unit < MAX_WIDTH / 4; unit++) store<u32>(UNIT_OFFSETS + 4 * unit, unit * BLOCK_BYTES);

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
    applyGates(out, CELLS, gates, width);
  }
}
