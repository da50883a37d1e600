import { bootstrap, type Interval, intervalOf } from './bootstrap';
import type { Labelled, Point } from './classification';
import { recallAtEffort } from './ranking';

// How early the lines of some fixes come in one ranking of a whole repository. Tied lines come in random order.

export interface Estimate {
  value: number;
  /** 95%. */
  interval: Interval;
}

/** The lines before a line, and those that tie with it, itself included. */
interface Place {
  before: number;
  tied: number;
}

const Z_95 = 1.959964;
const CURVE_STEPS = 100;

function countUntil(sorted: Float64Array, isPast: (value: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(sorted[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Finds where a score stands among some scores, highest first. */
export function placesAmong(scores: ArrayLike<number>): (score: number) => Place {
  const sorted = Float64Array.from(scores).sort();
  return (score) => {
    const atMost = countUntil(sorted, (value) => value > score);
    return { before: sorted.length - atMost, tied: atMost - countUntil(sorted, (value) => value >= score) };
  };
}

/** A mean over fixed lines. The lines of a fix come early or late together, so whole fixes are resampled. */
export class FixMean {
  private constructor(
    private readonly sums: number[],
    private readonly counts: number[],
  ) {}

  static of<Line>(fixes: Line[][], valueOf: (line: Line) => number): FixMean {
    const sums = fixes.map((lines) => lines.reduce((sum, line) => sum + valueOf(line), 0));
    return new FixMean(
      sums,
      fixes.map(({ length }) => length),
    );
  }

  get value(): number {
    return this.weighted(this.counts.map(() => 1));
  }

  minus(other: FixMean): FixMean {
    return new FixMean(
      this.sums.map((sum, fix) => sum - other.sums[fix]),
      this.counts,
    );
  }

  estimate(): Estimate {
    return {
      value: this.value,
      interval: intervalOf(bootstrap(this.sums.length, (draws) => this.weighted(draws))),
    };
  }

  private weighted(draws: ArrayLike<number>): number {
    const total = (values: number[]): number =>
      values.reduce((sum, value, fix) => sum + draws[fix] * value, 0);
    return total(this.sums) / total(this.counts);
  }
}

export class Earliness {
  /** The chance that a fixed line comes before one that was not fixed. */
  readonly auc: FixMean;
  /** For each fix, where its lines stand. */
  readonly places: Place[][];

  /** `fixes` holds, for each fix, the indexes of its lines. No line is in two. */
  constructor(
    private readonly scores: Float64Array,
    fixes: number[][],
  ) {
    const fixed = new Set(fixes.flat());
    const clean = scores.filter((_, line) => !fixed.has(line));
    const [amongAll, amongClean] = [placesAmong(scores), placesAmong(clean)];
    this.places = fixes.map((lines) => lines.map((line) => amongAll(scores[line])));
    this.auc = FixMean.of(fixes, (line) => {
      const { before, tied } = amongClean(scores[line]);
      return 1 - (before + tied / 2) / clean.length;
    });
  }

  /** The share of the fixed lines that is found by reading `share` of all lines. */
  recallAt(share: number): FixMean {
    const read = share * this.scores.length;
    return FixMean.of(this.places, ({ before, tied }) => Math.min(1, Math.max(0, (read - before) / tied)));
  }

  curve(): Point[] {
    return Array.from({ length: CURVE_STEPS + 1 }, (_, step): Point => {
      const share = step / CURVE_STEPS;
      return [share, this.recallAt(share).value];
    });
  }
}

/** The share of the first `count` items that is labelled, with Wilson's interval. */
export function precisionOfFirst(items: Labelled, count: number): Estimate {
  const size = Math.min(count, items.scores.length);
  const labelled = Array.from(items.labels).filter(Boolean).length;
  const value = labelled && (recallAtEffort(items, size / items.scores.length) * labelled) / size;
  const pull = Z_95 ** 2 / size;
  const spread = Z_95 * Math.sqrt((value * (1 - value) + pull / 4) / size);
  const bound = (sign: number): number =>
    Math.min(1, Math.max(0, (value + pull / 2 + sign * spread) / (1 + pull)));
  return { value, interval: [bound(-1), bound(1)] };
}
