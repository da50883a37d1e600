import { Random } from '@faultline/random';
import { quantile } from './statistics';

export type Interval = [low: number, high: number];

const RESAMPLES = 1000;

/**
 * A statistic on resamples of `units` units, each given as how often every unit was drawn. The resamples are
 * the same on every call, so the results for two statistics can be subtracted to pair them.
 */
export function bootstrap(units: number, statistic: (draws: Uint16Array) => number): number[] {
  const random = new Random('bootstrap');
  const draws = new Uint16Array(units);
  return Array.from({ length: RESAMPLES }, () => {
    draws.fill(0);
    for (let drawn = 0; drawn < units; drawn++) draws[random.below(units)]++;
    return statistic(draws);
  });
}

/** The middle 95%. Resamples on which the statistic is undefined are passed over. */
export function intervalOf(resampled: number[]): Interval {
  const sorted = Float64Array.from(resampled.filter(Number.isFinite)).sort();
  return [quantile(sorted, 0.025), quantile(sorted, 0.975)];
}
