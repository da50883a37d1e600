import type { Config } from '@faultline/config';

/** The learning rate when `done` (0..1) of a member's steps are over. */
export function rateAt(done: number, { learningRate, schedule, warmup }: Config): number {
  if (done < warmup) return learningRate * (0.04 + (0.96 * done) / warmup);
  const decayed = (done - warmup) / (1 - warmup);
  return (
    learningRate *
    { constant: 1, linear: 1 - decayed, cosine: (1 + Math.cos(Math.PI * decayed)) / 2 }[schedule]
  );
}
