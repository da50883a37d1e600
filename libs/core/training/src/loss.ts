import type { Config } from '@faultline/config';
import {
  indexesOf,
  type Scalar,
  segmentLogSumExp,
  softplus,
  takeRows,
  type Tensor2D,
  tf,
} from '@faultline/network';
import type { Batch, Group } from './objective';

/**
 * Every loss here is a sum of `weight * softplus(low - high + offset)`, which falls as one score rises above another.
 * A score is a line's logit, zero, or the soft maximum of a pool of lines; they are numbered in that order.
 */
class Comparisons {
  private readonly highs: number[] = [];
  private readonly lows: number[] = [];
  private readonly weights: number[] = [];
  private readonly offsets: number[] = [];
  private readonly pooled = { lines: [] as number[], owners: [] as number[], logCounts: [] as number[] };
  private pools = 0;

  /** `zero` is the number of logits, and so the number of the score that is always zero. */
  constructor(readonly zero: number) {}

  add(high: number, low: number, weight: number, offset = 0): void {
    this.highs.push(high);
    this.lows.push(low);
    this.weights.push(weight);
    this.offsets.push(offset);
  }

  /** Returns the number of the pool's score. Each line counts as often as `counts` says. */
  pool(lines: number[], counts: number[]): number {
    lines.forEach((line, index) => {
      this.pooled.lines.push(line);
      this.pooled.owners.push(this.pools);
      this.pooled.logCounts.push(Math.log(counts[index]));
    });
    return this.zero + ++this.pools;
  }

  total(logits: Tensor2D): Scalar {
    if (this.weights.length === 0) return tf.scalar(0);
    const column = (values: number[]): Tensor2D => tf.tensor2d(Float32Array.from(values), [values.length, 1]);
    const parts = [logits, column([0])];
    if (this.pools > 0) {
      const { lines, owners, logCounts } = this.pooled;
      const members = tf.add<Tensor2D>(takeRows(logits, indexesOf(lines)), column(logCounts));
      parts.push(segmentLogSumExp(members, indexesOf(owners), this.pools));
    }
    const scores = tf.concat(parts);
    const margins = tf.sub(takeRows(scores, indexesOf(this.lows)), takeRows(scores, indexesOf(this.highs)));
    return tf.sum(tf.mul(softplus(tf.add(margins, column(this.offsets))), column(this.weights)));
  }
}

/** Adds `scale` times a loss of one group. */
type Term = (comparisons: Comparisons, group: Group, scale: number, config: Config) => void;

/**
 * Binary cross-entropy. A labelled file holds a bug or two whatever its size, so each of its lines starts at
 * odds of one in its length; otherwise the model would learn that short files are dangerous.
 */
const pointLoss: Term = (comparisons, { buggy, clean, standsFor, labelledLines }, scale, { buggyWeight }) => {
  const prior = -Math.log(Math.max(1, labelledLines));
  const share = scale / Math.max(1, buggy.length);
  for (const line of buggy) comparisons.add(line, comparisons.zero, share * buggyWeight, -prior);
  clean.forEach((line, index) => comparisons.add(comparisons.zero, line, share * standsFor[index], prior));
};

/** A smooth stand-in for 1 - AUC: every buggy line should outrank every clean one. */
const pairLoss: Term = (comparisons, { buggy, clean, standsFor }, scale) => {
  const pairs = buggy.length * standsFor.reduce((sum, weight) => sum + weight, 0);
  for (const high of buggy)
    clean.forEach((low, index) => comparisons.add(high, low, (scale * standsFor[index]) / pairs));
};

/** Softmax of each buggy line against the clean ones, which cares most for the top of the ranking. */
const listLoss: Term = (comparisons, { buggy, clean, standsFor }, scale) => {
  if (clean.length === 0 || buggy.length === 0) return;
  const rivals = comparisons.pool(clean, standsFor);
  for (const line of buggy) comparisons.add(line, rivals, scale / buggy.length);
};

/** A buggy line should outrank its own fix. */
const fixLoss: Term = (comparisons, group, ...rest) =>
  pairLoss(comparisons, { ...group, clean: group.fixed, standsFor: group.fixed.map(() => 1) }, ...rest);

/** The mean loss of a batch's instances. `logits` is a column. */
export function lossOf({ groups, instances }: Batch, logits: Tensor2D, config: Config): Scalar {
  const terms: [Term, number][] = [
    [pointLoss, config.pointLoss],
    [pairLoss, config.pairLoss],
    [listLoss, config.listLoss],
    [fixLoss, config.fixedWeight],
  ];
  const comparisons = new Comparisons(logits.shape[0]);
  for (const group of groups) {
    for (const [term, weight] of terms) {
      const scale = (weight * (group.isPlanted ? config.injectedWeight : config.labelWeight)) / instances;
      if (scale > 0) term(comparisons, group, scale, config);
    }
  }
  return comparisons.total(logits);
}
