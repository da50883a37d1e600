import { type Features, ROWS } from './feature-writer';

export const UNITS = 48;
/** A row of weights for each input, and then the row that joins the units. */
export const OUTPUT_ROW = ROWS;
export const WEIGHTS = (ROWS + 1) * UNITS;

/** One hidden layer over sparse inputs. It is small enough that loading TensorFlow would take longer than running it. */
export function logitOf(
  weights: Float32Array,
  { rows, values }: Features,
  units = new Float32Array(UNITS),
): number {
  let logit = 0;
  // Four units at a time stay in registers.
  for (let unit = 0; unit < UNITS; unit += 4) {
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let input = 0; input < rows.length; input++) {
      const at = rows[input] * UNITS + unit;
      const value = values[input];
      a += weights[at] * value;
      b += weights[at + 1] * value;
      c += weights[at + 2] * value;
      d += weights[at + 3] * value;
    }
    units[unit] = a;
    units[unit + 1] = b;
    units[unit + 2] = c;
    units[unit + 3] = d;
  }
  for (let unit = 0; unit < UNITS; unit++)
    if (units[unit] > 0) logit += units[unit] * weights[OUTPUT_ROW * UNITS + unit];
  return logit;
}

export function softmax(logits: number[]): number[] {
  const most = logits.reduce((a, b) => Math.max(a, b), -Infinity);
  const shares = logits.map((logit) => Math.exp(logit - most));
  const total = shares.reduce((sum, share) => sum + share, 0);
  return shares.map((share) => share / total);
}
