export interface Labelled {
  scores: ArrayLike<number>;
  /** 1 buggy, 0 clean. */
  labels: ArrayLike<number>;
}

/** The lines that share one score. */
interface Tie {
  score: number;
  buggy: number;
  clean: number;
}

export type Point = [x: number, y: number];

export interface Outcome {
  threshold: number;
  precision: number;
  recall: number;
  f1: number;
  confusion: {
    true_positives: number;
    false_positives: number;
    false_negatives: number;
    true_negatives: number;
  };
}

function highestFirst({ scores }: Labelled): Uint32Array {
  return Uint32Array.from({ length: scores.length }, (_, index) => index).sort(
    (a, b) => scores[b] - scores[a],
  );
}

/** Highest score first. */
export function tiesOf(lines: Labelled): Tie[] {
  const ties: Tie[] = [];
  for (const index of highestFirst(lines)) {
    const score = lines.scores[index];
    if (ties.at(-1)?.score !== score) ties.push({ score, buggy: 0, clean: 0 });
    ties[ties.length - 1][lines.labels[index] ? 'buggy' : 'clean']++;
  }
  return ties;
}

/** For each distinct score, how many lines have at least that score. */
function runningTotals(lines: Labelled): { totals: Tie[]; all: Tie } {
  let all: Tie = { score: Infinity, buggy: 0, clean: 0 };
  const totals = tiesOf(lines).map(
    ({ score, buggy, clean }) => (all = { score, buggy: all.buggy + buggy, clean: all.clean + clean }),
  );
  return { totals, all };
}

/** Sorts once, and returns the AUC for any weights of the lines' owners (rows or files), as resampling needs. */
export function weightedAuc(
  lines: Labelled,
  owners: ArrayLike<number>,
): (weights: ArrayLike<number>) => number {
  const order = highestFirst(lines);
  const ownerAt = order.map((line) => owners[line]);
  const labelAt = order.map((line) => lines.labels[line]);
  const endsTie = order.map((line, rank) => Number(lines.scores[line] !== lines.scores[order[rank + 1]]));
  return (weights) => {
    let [wins, buggy, clean, tiedBuggy, tiedClean] = [0, 0, 0, 0, 0];
    for (let rank = 0; rank < ownerAt.length; rank++) {
      if (labelAt[rank]) tiedBuggy += weights[ownerAt[rank]];
      else tiedClean += weights[ownerAt[rank]];
      if (!endsTie[rank]) continue;
      wins += tiedClean * (buggy + tiedBuggy / 2);
      buggy += tiedBuggy;
      clean += tiedClean;
      tiedBuggy = tiedClean = 0;
    }
    return wins / (buggy * clean);
  };
}

/** The chance that a buggy line outranks a clean one, a tie counting half. NaN without both classes. */
export function auc(lines: Labelled): number {
  return weightedAuc(lines, new Uint8Array(lines.scores.length))([1]);
}

/** False against true positive rate. */
export function rocCurve(lines: Labelled): Point[] {
  const { totals, all } = runningTotals(lines);
  return [[0, 0], ...totals.map(({ buggy, clean }): Point => [clean / all.clean, buggy / all.buggy])];
}

/** Recall against precision. */
export function precisionRecallCurve(lines: Labelled): Point[] {
  const { totals, all } = runningTotals(lines);
  return totals.map(({ buggy, clean }) => [buggy / all.buggy, buggy / (buggy + clean)]);
}

/** The area under the precision-recall curve, in steps: interpolating it would flatter. */
export function averagePrecision(lines: Labelled): number {
  return precisionRecallCurve(lines).reduce(
    (area, [recall, precision], index, curve) => area + precision * (recall - (curve[index - 1]?.[0] ?? 0)),
    0,
  );
}

/** Lines that score at least `threshold` are called buggy. */
export function outcomeAt({ scores, labels }: Labelled, threshold: number): Outcome {
  const counts = [0, 0, 0, 0];
  for (let line = 0; line < scores.length; line++)
    counts[2 * Number(scores[line] >= threshold) + labels[line]]++;
  const [true_negatives, false_negatives, false_positives, true_positives] = counts;
  const ratio = (others: number): number =>
    true_positives === 0 ? 0 : true_positives / (true_positives + others);
  return {
    threshold,
    precision: ratio(false_positives),
    recall: ratio(false_negatives),
    f1: ratio((false_positives + false_negatives) / 2),
    confusion: { true_positives, false_positives, false_negatives, true_negatives },
  };
}

/** The highest of the thresholds with the best F1. */
export function bestThreshold(lines: Labelled): number {
  const { totals, all } = runningTotals(lines);
  const f1Of = ({ buggy, clean }: Tie): number => (2 * buggy) / (buggy + clean + all.buggy);
  return totals.reduce((best, total) => (f1Of(total) > f1Of(best) ? total : best)).score;
}
