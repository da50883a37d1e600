import { bootstrap, type Interval, intervalOf } from './bootstrap';
import {
  auc,
  averagePrecision,
  bestThreshold,
  type Labelled,
  type Outcome,
  outcomeAt,
  type Point,
  precisionRecallCurve,
  rocCurve,
  weightedAuc,
} from './classification';
import { cleanBeforeFirstHit, effortAtRecall, hitWithin, recallAtEffort } from './ranking';
import { mean } from './statistics';

/** The labelled lines of a split. A record's lines, and a function's, lie side by side. */
export interface SplitLines {
  labels: number[];
  /** For each line, the index of its record and of its function. */
  records: number[];
  functions: number[];
  /** For each record. */
  projects: string[];
}

/** One ranker's scores of a split's lines, and of the buggy lines that have a known fix, before and after it. */
export interface Scores {
  lines: number[];
  fixes: [before: number, after: number][];
}

const PER_FILE = {
  file_auc: auc,
  file_top1: (lines: Labelled) => hitWithin(lines, 1),
  file_top5: (lines: Labelled) => hitWithin(lines, 5),
  file_top10: (lines: Labelled) => hitWithin(lines, 10),
  file_recall_at_20: (lines: Labelled) => recallAtEffort(lines, 0.2),
  file_effort_at_20: (lines: Labelled) => effortAtRecall(lines, 0.2),
  file_clean_before_first_hit: cleanBeforeFirstHit,
};
const PER_FUNCTION = { function_auc: auc, function_top1: PER_FILE.file_top1 };

export type FigureName =
  'auc' | 'pr_auc' | 'fix_lowers_score' | keyof typeof PER_FILE | keyof typeof PER_FUNCTION;
export type ByFigure<T> = Partial<Record<FigureName, T>>;

export interface Assessment extends ByFigure<number> {
  auc: number;
  intervals: ByFigure<Interval>;
  at_half?: Outcome;
  at_valid_threshold?: Outcome;
  by_project: { project: string; records: number; auc?: number; file_auc?: number; file_top5?: number }[];
}

export interface Assessed {
  assessment: Assessment;
  curves: { roc: Point[]; precision_recall: Point[] };
  /** For pairing with another ranker's. */
  resampled: ByFigure<number[]>;
}

const CURVE_POINTS = 300;

function thin(curve: Point[]): Point[] {
  const stride = Math.ceil(curve.length / CURVE_POINTS);
  return curve.filter((_, index) => index % stride === 0 || index === curve.length - 1);
}

type Part = Labelled & { record: number };

/** The files or functions that have both classes, for only they can be ranked well or badly. */
function mixedParts(split: SplitLines, scores: number[], owners: number[]): Part[] {
  const parts: Part[] = [];
  for (let from = 0, to = 0; from < owners.length; from = to) {
    while (to < owners.length && owners[to] === owners[from]) to++;
    const labels = split.labels.slice(from, to);
    if (labels.includes(0) && labels.includes(1))
      parts.push({ record: split.records[from], labels, scores: scores.slice(from, to) });
  }
  return parts;
}

function weightedMean(parts: Part[], values: number[]): (draws: Uint16Array) => number {
  return (draws) => {
    let [sum, count] = [0, 0];
    for (let index = 0; index < parts.length; index++) {
      sum += draws[parts[index].record] * values[index];
      count += draws[parts[index].record];
    }
    return sum / count;
  };
}

/** Every figure for one ranker. Intervals resample whole records. `threshold` was chosen on the valid split. */
export function assess(split: SplitLines, scores: Scores, threshold?: number): Assessed {
  const lines = { scores: scores.lines, labels: split.labels };
  const statistics: ByFigure<(draws: Uint16Array) => number> = { auc: weightedAuc(lines, split.records) };
  for (const [owners, figures] of [
    [split.records, PER_FILE],
    [split.functions, PER_FUNCTION],
  ] as const) {
    const parts = mixedParts(split, scores.lines, owners);
    for (const [name, figureOf] of parts.length > 0 ? Object.entries(figures) : []) {
      statistics[name as FigureName] = weightedMean(
        parts,
        parts.map((part) => figureOf(part)),
      );
    }
  }

  const figuresFor = (draws: Uint16Array, names: string[]): ByFigure<number> =>
    Object.fromEntries(
      names
        .map((name): [string, number] => [name, statistics[name as FigureName]?.(draws) ?? NaN])
        .filter(([, value]) => Number.isFinite(value)),
    );
  const resampled = mapValues(statistics, (statistic) => bootstrap(split.projects.length, statistic));
  const by_project = [...new Set(split.projects)]
    .filter(Boolean)
    .sort()
    .map((project) => {
      const draws = Uint16Array.from(split.projects, (each) => Number(each === project));
      return {
        project,
        records: draws.reduce((sum, drawn) => sum + drawn),
        ...figuresFor(draws, ['auc', 'file_auc', 'file_top5']),
      };
    });
  const assessment: Assessment = {
    auc: NaN,
    ...figuresFor(new Uint16Array(split.projects.length).fill(1), Object.keys(statistics)),
    pr_auc: averagePrecision(lines),
    intervals: mapValues(resampled, intervalOf),
    by_project,
  };
  if (scores.fixes.length > 0) {
    assessment.fix_lowers_score = mean(
      scores.fixes.map(([before, after]) => (before === after ? 0.5 : Number(after < before))),
    );
  }
  if (threshold !== undefined) assessment.at_valid_threshold = outcomeAt(lines, threshold);
  return {
    assessment,
    resampled,
    curves: { roc: thin(rocCurve(lines)), precision_recall: thin(precisionRecallCurve(lines)) },
  };
}

export function chooseThreshold({ labels }: SplitLines, { lines }: Scores): number {
  return bestThreshold({ scores: lines, labels });
}

export type Lead = ByFigure<{ difference: number; interval: Interval }>;

/** By how much `a` is ahead of `b` in each AUC, with the interval from the same resamples of both. */
export function leadOf(a: Assessed, b: Assessed): Lead {
  const lead: Lead = {};
  for (const name of ['auc', 'file_auc', 'function_auc', 'file_top5'] as const) {
    const [ours, theirs] = [a.resampled[name], b.resampled[name]];
    if (!ours || !theirs) continue;
    const difference = (a.assessment[name] ?? NaN) - (b.assessment[name] ?? NaN);
    lead[name] = { difference, interval: intervalOf(ours.map((value, index) => value - theirs[index])) };
  }
  return lead;
}

function mapValues<From, To>(values: ByFigure<From>, change: (value: From) => To): ByFigure<To> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, change(value)]));
}
