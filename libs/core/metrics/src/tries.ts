// How often several tries at a problem hold one that is right.

/** `places` count from 0, and are -1 where the right answer is not in the list at all. */
export const shareWithin = (places: number[], depth: number): number =>
  places.filter((place) => place >= 0 && place < depth).length / places.length;

/**
 * The chance that `k` of the samples, drawn without replacement, hold one that passes: the unbiased estimator of
 * Chen et al. 2021. With fewer than `k` samples, all are drawn.
 */
export function passAtK(samples: number, passing: number, k: number): number {
  let allFail = 1;
  for (let drawn = 0; drawn < Math.min(k, samples) && allFail > 0; drawn++)
    allFail *= (samples - passing - drawn) / (samples - drawn);
  return 1 - allFail;
}
