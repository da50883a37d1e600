import type { Assessment, FigureName, Lead, Outcome } from '@faultline/metrics';
import type { Table } from '../text';

/** The content of metrics.json. The model's own figures stand at the top level. */
export interface EvaluationMetrics extends Assessment {
  format_version: number;
  model: string;
  dataset: string;
  split: string;
  records: number;
  lines: number;
  buggy_lines: number;
  /** Lines of `scored_lines` that the model gave no score. They rank last. */
  missing: number;
  fixes: number;
  train_seconds: number;
  splits: Record<
    string,
    { records: number; lines: number; buggy_rate: number; removed: Record<string, number> }
  >;
  baselines: { token_count: Assessment; glance?: Assessment };
  other_models: Record<string, Assessment>;
  /** The model's lead over each baseline and other model. */
  leads: Record<string, Lead>;
  warnings: string[];
}

const FIGURES: [FigureName, string][] = [
  ['file_auc', 'AUC within a file'],
  ['function_auc', 'AUC within a function'],
  ['auc', 'AUC, all lines pooled'],
  ['pr_auc', 'PR-AUC'],
  ['file_top1', 'Top-1'],
  ['file_top5', 'Top-5'],
  ['file_top10', 'Top-10'],
  ['file_recall_at_20', 'Recall at 20% of lines'],
  ['file_effort_at_20', 'Effort at 20% recall (less is better)'],
  ['file_clean_before_first_hit', 'Clean lines before the first hit'],
  ['fix_lowers_score', 'The fix lowers the score'],
];

const BASELINE_TITLES: Record<string, string> = { token_count: 'token count', glance: 'GLANCE' };

const fixed = (value: number | undefined): string =>
  value === undefined ? '-' : value.toFixed(Math.abs(value) < 2 ? 3 : 1);

export const titleOf = (ranker: string): string => BASELINE_TITLES[ranker] ?? ranker;

export function rankersOf(metrics: EvaluationMetrics): [name: string, Assessment][] {
  return [
    [metrics.model, metrics],
    ...Object.entries(metrics.other_models),
    ...Object.entries(metrics.baselines),
  ];
}

export function headlineOf(metrics: EvaluationMetrics): 'file_auc' | 'auc' {
  return metrics.file_auc === undefined ? 'auc' : 'file_auc';
}

export function figureTable(metrics: EvaluationMetrics): Table {
  const rankers = rankersOf(metrics);
  const withInterval = (value: number | undefined, interval?: number[]): string =>
    interval ? `${fixed(value)} (${interval.map(fixed).join(' to ')})` : fixed(value);
  const headline = headlineOf(metrics);
  const leads = rankers.map(([name]) => metrics.leads[name]?.[headline]);
  return {
    head: [`${metrics.split} split (95% interval)`, ...rankers.map(([name]) => titleOf(name))],
    rows: [
      ...FIGURES.filter(([figure]) => metrics[figure] !== undefined).map(([figure, title]) => [
        figure === headline && figure === 'auc' ? 'AUC' : title,
        ...rankers.map(([, assessment]) => withInterval(assessment[figure], assessment.intervals[figure])),
      ]),
      [
        `Lead of ${metrics.model} in ${headline === 'auc' ? 'AUC' : 'file AUC'}`,
        ...leads.map((lead) => withInterval(lead?.difference, lead?.interval)),
      ],
    ],
  };
}

export function thresholdTable(metrics: EvaluationMetrics): Table {
  const rowOf = (name: string, how: string, outcome: Outcome | undefined): string[][] =>
    outcome
      ? [
          [
            titleOf(name),
            `${Number(outcome.threshold.toPrecision(3))}${how}`,
            ...[outcome.precision, outcome.recall, outcome.f1].map(fixed),
            ...(['true_positives', 'false_positives', 'false_negatives', 'true_negatives'] as const).map(
              (cell) => String(outcome.confusion[cell]),
            ),
          ],
        ]
      : [];
  return {
    head: ['', 'Threshold', 'Precision', 'Recall', 'F1', 'True +', 'False +', 'False −', 'True −'],
    rows: rankersOf(metrics).flatMap(([name, { at_half, at_valid_threshold }]) => [
      ...rowOf(name, '', at_half),
      ...rowOf(name, ' (best F1 on valid)', at_valid_threshold),
    ]),
  };
}

export function projectTable(metrics: EvaluationMetrics): Table {
  const rankers = rankersOf(metrics);
  return {
    head: ['Project', 'Records', ...rankers.map(([name]) => titleOf(name))],
    rows: metrics.by_project.map(({ project, records }, index) => [
      project,
      String(records),
      ...rankers.map(([, { by_project }]) => fixed(by_project[index][headlineOf(metrics)])),
    ]),
  };
}

export function splitTable({ splits }: EvaluationMetrics): Table {
  return {
    head: ['Split', 'Records', 'Labelled lines', 'Buggy rate', 'Records removed'],
    rows: Object.entries(splits).map(([name, { records, lines, buggy_rate, removed }]) => [
      name,
      String(records),
      String(lines),
      `${(100 * buggy_rate).toFixed(2)}%`,
      Object.entries(removed)
        .map(([step, count]) => `${step}: ${count}`)
        .join(', ') || 'none',
    ]),
  };
}
