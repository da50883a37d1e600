import type { Labelled } from '@faultline/metrics';

/** How a logit becomes a score and a percentile. Both come from the valid split. */
export interface Calibration {
  intercept: number;
  /** The valid split's scores at evenly spaced ranks, lowest first. */
  quantiles: number[];
}

export const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));

const QUANTILES = 1001;
const NEWTON_STEPS = 30;

/** The intercept at which the mean score equals the buggy rate. The order of the scores stays as it is. */
function fitIntercept({ scores: logits, labels }: Labelled): number {
  let intercept = 0;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    let [excess, curvature] = [0, 1e-9];
    for (let line = 0; line < logits.length; line++) {
      const score = sigmoid(logits[line] + intercept);
      excess += score - labels[line];
      curvature += score * (1 - score);
    }
    intercept -= Math.max(-1, Math.min(1, excess / curvature));
  }
  return intercept;
}

export function fitCalibration(lines: Labelled, matchBuggyRate: boolean): Calibration {
  const intercept = matchBuggyRate ? fitIntercept(lines) : 0;
  const sorted = Float64Array.from(lines.scores).sort();
  const quantiles = Array.from({ length: QUANTILES }, (_, index) => {
    const logit = sorted[Math.round((index * (sorted.length - 1)) / (QUANTILES - 1))];
    return Number(sigmoid(logit + intercept).toPrecision(6));
  });
  return { intercept, quantiles };
}

export function scoreOf(logit: number, { intercept }: Calibration): number {
  return Number(sigmoid(logit + intercept).toPrecision(7));
}

/** 0..100, in steps of a tenth. */
export function percentileOf(score: number, { quantiles }: Calibration): number {
  let [low, high] = [0, quantiles.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (quantiles[middle] < score) low = middle + 1;
    else high = middle;
  }
  return (100 * Math.max(0, low - 1)) / (quantiles.length - 1);
}
