import type { Config } from '@faultline/config';
import { Failure } from '@faultline/errors';
import { type Arrays, type Gradients, type NamedArray, rangesOf } from '@faultline/network';

const [BETA_1, BETA_2, EPSILON] = [0.9, 0.999, 1e-7];

function normOf(gradients: Gradients): number {
  let sum = 0;
  for (const gradient of gradients.byName.values()) {
    const { values } = gradient;
    for (const [from, to] of rangesOf(gradient))
      for (let at = from; at < to; at++) sum += values[at] * values[at];
  }
  return Math.sqrt(sum);
}

function momentOf(moments: Arrays, name: string, { shape, values }: NamedArray): Float32Array {
  const moment = moments.get(name) ?? { shape, values: new Float32Array(values.length) };
  moments.set(name, moment);
  return moment.values;
}

/**
 * One step of Adam with decoupled weight decay; it empties the gradients. Only the embedding rows that the
 * batch used are updated, so a step's cost does not grow with the vocabulary. `step` counts from 1.
 */
export function applyAdam(
  weights: Arrays,
  moments: Arrays,
  gradients: Gradients,
  {
    step,
    rate,
    weightDecay,
    clipNorm,
  }: { step: number; rate: number } & Pick<Config, 'weightDecay' | 'clipNorm'>,
): void {
  const norm = normOf(gradients);
  if (!Number.isFinite(norm))
    throw new Failure('conflict', `training diverged at step ${step}: lower learningRate or set clipNorm`);
  const scale = clipNorm !== null && norm > clipNorm ? clipNorm / norm : 1;
  const corrected = (rate * Math.sqrt(1 - BETA_2 ** step)) / (1 - BETA_1 ** step);
  for (const [name, array] of weights) {
    const gradient = gradients.byName.get(name);
    if (!gradient) continue;
    const { values } = array;
    const slopes = gradient.values;
    const [means, squares] = [
      momentOf(moments, `mean/${name}`, array),
      momentOf(moments, `square/${name}`, array),
    ];
    const kept = array.shape.length > 1 ? 1 - rate * weightDecay : 1;
    for (const [from, to] of rangesOf(gradient)) {
      for (let at = from; at < to; at++) {
        const slope = slopes[at] * scale;
        const mean = (means[at] = BETA_1 * means[at] + (1 - BETA_1) * slope);
        const square = (squares[at] = BETA_2 * squares[at] + (1 - BETA_2) * slope * slope);
        values[at] = values[at] * kept - (corrected * mean) / (Math.sqrt(square) + EPSILON);
        slopes[at] = 0;
      }
    }
    gradient.sparse?.rows.clear();
  }
}

/** The learning rate when `done` (0..1) of a member's steps are over. */
export function rateAt(done: number, { learningRate, schedule, warmup }: Config): number {
  if (done < warmup) return learningRate * (0.04 + (0.96 * done) / warmup);
  const decayed = (done - warmup) / (1 - warmup);
  return (
    learningRate *
    { constant: 1, linear: 1 - decayed, cosine: (1 + Math.cos(Math.PI * decayed)) / 2 }[schedule]
  );
}
