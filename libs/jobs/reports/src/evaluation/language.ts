import type { Interval } from '@faultline/metrics';
import { markup, page, tableHtml } from '../html';
import { count, type Table } from '../text';

export const PREDICTOR_TITLES = {
  model: 'model',
  network: 'network alone',
  ngram_cached: 'n-gram with cache',
  ngram: 'n-gram',
};
export type PredictorName = keyof typeof PREDICTOR_TITLES;

export interface PredictorFigures {
  /** Bits for each whole token. */
  cross_entropy: number;
  accuracy: number;
  accuracy_interval: Interval;
  /** A token that is not among the first 10 counts as 0. */
  mrr: number;
}

export interface TokenFigures {
  /** How many were sampled. */
  tokens: number;
  predictors: Record<PredictorName, PredictorFigures>;
  /** The model's accuracy less that of the n-gram with its cache, on the same tokens. */
  lead: { accuracy: number; interval: Interval };
}

export interface LanguageMetrics {
  format_version: number;
  kind: 'language';
  model: string;
  dataset: string;
  split: 'valid' | 'test';
  records: number;
  /** In the split's function bodies, from which the sample is drawn. */
  body_tokens: number;
  train_seconds: number;
  all: TokenFigures;
  /** Absent if the sample has none. */
  identifiers?: TokenFigures;
  warnings: string[];
}

export const isLanguageMetrics = (metrics: object): metrics is LanguageMetrics =>
  'kind' in metrics && metrics.kind === 'language';

const withInterval = (value: number, [low, high]: Interval): string =>
  `${value.toFixed(3)} (${low.toFixed(3)} to ${high.toFixed(3)})`;

export function languageTable({ all, identifiers }: LanguageMetrics): Table {
  const rowsOf = (title: string, { tokens, predictors }: TokenFigures): string[][] => {
    const figures = Object.keys(PREDICTOR_TITLES).map((name) => predictors[name as PredictorName]);
    return [
      [`${title} (${tokens.toLocaleString('en')})`, ...figures.map(() => '')],
      ['  cross-entropy, bits', ...figures.map((each) => each.cross_entropy.toFixed(2))],
      ['  accuracy (95%)', ...figures.map((each) => withInterval(each.accuracy, each.accuracy_interval))],
      ['  mean reciprocal rank', ...figures.map((each) => each.mrr.toFixed(3))],
    ];
  };
  return {
    head: ['', ...Object.values(PREDICTOR_TITLES)],
    rows: [...rowsOf('All tokens', all), ...(identifiers ? rowsOf('Identifiers', identifiers) : [])],
  };
}

export function languageSummary({ all, body_tokens, records, split, dataset }: LanguageMetrics): string[] {
  return [
    `Measured on ${all.tokens.toLocaleString('en')} of the ${count(body_tokens, 'token')} in the function bodies of ${count(records, 'record')}, the ${split} split of ${dataset}.`,
    `Lead in accuracy over the n-gram with cache: ${withInterval(all.lead.accuracy, all.lead.interval)}.`,
  ];
}

/** The files of a language model's evaluation, by name. */
export function renderLanguageEvaluation(metrics: LanguageMetrics, config: object): Record<string, Buffer> {
  const settings = {
    head: ['Setting', 'Value'],
    rows: Object.entries(config).map(([key, value]) => [key, String(value)]),
  };
  const body = markup`<p>${languageSummary(metrics).join(' ')}</p>
${metrics.warnings.map((warning) => markup`<p class="warning">Warning: ${warning}</p>`)}
${tableHtml(languageTable(metrics))}
<p class="note">Each token is foretold from those before it. Intervals come from 1,000 resamples of the records.</p>
<details><summary>Settings</summary>${tableHtml(settings)}</details>`;
  return {
    'metrics.json': Buffer.from(`${JSON.stringify(metrics, null, 1)}\n`),
    'report.html': Buffer.from(page(`Faultline evaluation of ${metrics.model}`, body)),
  };
}
