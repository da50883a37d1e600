import type { Assessed, Point } from '@faultline/metrics';
import { type Chart, chartSvg, toPng } from '../chart';
import { Html, markup, page, tableHtml } from '../html';
import {
  type EvaluationMetrics,
  figureTable,
  headlineOf,
  projectTable,
  rankersOf,
  splitTable,
  thresholdTable,
  titleOf,
} from './tables';

interface HistoryPoint {
  member: number;
  step: number;
  trainLoss: number;
  validLoss: number;
  validAuc?: number;
}

export interface EvaluationReport {
  metrics: EvaluationMetrics;
  /** By ranker. */
  curves: Record<string, Assessed['curves']>;
  history: HistoryPoint[];
  config: object;
}

function historyCharts(history: HistoryPoint[]): Chart[] {
  const members = [...new Set(history.map(({ member }) => member))];
  const seriesOf = (name: string, field: keyof HistoryPoint): Chart['series'] =>
    members.map((member) => ({
      name: members.length > 1 ? `${name}, member ${member + 1}` : name,
      points: history
        .filter((point) => point.member === member)
        .map((point): Point => [point.step, point[field] ?? NaN]),
    }));
  return [
    {
      title: 'Loss',
      x: 'Step',
      y: 'Loss',
      series: [...seriesOf('train', 'trainLoss'), ...seriesOf('valid', 'validLoss')],
    },
    { title: 'AUC on the valid split', x: 'Step', y: 'AUC', series: seriesOf('valid', 'validAuc') },
  ];
}

function verdictOf(metrics: EvaluationMetrics): string {
  const [low, high] = metrics.leads.token_count[headlineOf(metrics)]?.interval ?? [0, 0];
  if (low > 0) return 'It ranks better than counting tokens.';
  return high < 0
    ? 'It ranks worse than counting tokens.'
    : 'These data cannot tell it apart from counting tokens.';
}

/** The files of an evaluation, by name. */
export async function renderEvaluation({
  metrics,
  curves,
  history,
  config,
}: EvaluationReport): Promise<Record<string, Buffer>> {
  const curveOf = (curve: keyof Assessed['curves'], figure: 'auc' | 'pr_auc'): Chart['series'] =>
    rankersOf(metrics).map(([name, assessment]) => ({
      name: `${titleOf(name)} (area ${assessment[figure]?.toFixed(3)})`,
      points: curves[name][curve],
    }));
  const chance = {
    name: 'chance (area 0.500)',
    points: [
      [0, 0],
      [1, 1],
    ] as Point[],
  };
  const charts: Chart[] = [
    {
      title: `ROC, ${metrics.split} split`,
      x: 'False positive rate',
      y: 'True positive rate',
      isUnit: true,
      series: [...curveOf('roc', 'auc'), chance],
    },
    {
      title: 'Precision and recall',
      x: 'Recall',
      y: 'Precision',
      isUnit: true,
      series: curveOf('precision_recall', 'pr_auc'),
    },
    ...historyCharts(history),
  ];
  const [roc, precisionRecall, ...training] = (await Promise.all(charts.map(chartSvg))).map(
    (svg) => new Html(svg),
  );
  const settings = {
    head: ['Setting', 'Value'],
    rows: Object.entries(config).map(([key, value]) => [key, String(value)]),
  };
  const isByFile = headlineOf(metrics) === 'file_auc';
  const body = markup`<p><strong>${verdictOf(metrics)}</strong> Measured on the ${metrics.split} split of ${metrics.dataset}:
${metrics.records} records, ${metrics.lines} labelled lines, ${metrics.buggy_lines} of them buggy.</p>
${metrics.warnings.map((warning) => markup`<p class="warning">Warning: ${warning}</p>`)}
${tableHtml(figureTable(metrics))}
<p class="note">Intervals come from 1,000 resamples of the records.
${isByFile && 'Pooled figures and the curves also reward telling files apart, so judge by the AUC within a file.'}</p>
<h2>Curves</h2>${roc}${precisionRecall}
<h2>At a threshold</h2>${tableHtml(thresholdTable(metrics))}
${metrics.by_project.length > 0 && markup`<h2>${isByFile ? 'AUC within a file' : 'AUC'}, by project</h2>${tableHtml(projectTable(metrics))}`}
<h2>Data</h2>${tableHtml(splitTable(metrics))}
<h2>Training</h2>${training}
<details><summary>Settings</summary>${tableHtml(settings)}</details>`;
  return {
    'metrics.json': Buffer.from(`${JSON.stringify({ ...metrics, curves }, null, 1)}\n`),
    'roc.svg': Buffer.from(roc.markup),
    'roc.png': await toPng(roc.markup),
    'report.html': Buffer.from(page(`Faultline evaluation of ${metrics.model}`, body)),
  };
}
