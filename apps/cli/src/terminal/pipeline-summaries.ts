import type { Evaluated } from '@faultline/pipeline';
import type { EncodeDatasetResponse } from '@faultline/proto/services';
import { nameOfSplit } from '@faultline/records';
import {
  count,
  figureTable,
  isLanguageMetrics,
  languageSummary,
  languageTable,
  printable,
  tableText,
} from '@faultline/reports';

export function describeDataset({ dataset, splits, vocabularySize }: EncodeDatasetResponse): string {
  const lines = splits.map(({ split, records, labelledLines, buggyLines, removed }) => {
    const removals = Object.entries(removed).map(
      ([step, number]) => `; ${step} removed ${number.toLocaleString('en')}`,
    );
    const rate = ((100 * buggyLines) / labelledLines).toFixed(1);
    const labels = labelledLines > 0 ? `, ${count(labelledLines, 'labelled line')}, ${rate}% buggy` : '';
    return `  ${nameOfSplit(split)}: ${count(records, 'record')}${labels}${removals.join('')}`;
  });
  return [`Data set ${dataset}, with a vocabulary of ${vocabularySize.toLocaleString('en')}`, ...lines].join(
    '\n',
  );
}

export function evaluationJson({ id, metrics, report }: Evaluated): object {
  return { model: metrics.model, dataset: metrics.dataset, evaluation: id, [metrics.split]: metrics, report };
}

export function describeEvaluation({ metrics, report }: Evaluated): string {
  const figures = isLanguageMetrics(metrics)
    ? [
        tableText(languageTable(metrics)),
        '',
        ...languageSummary(metrics),
        ...metrics.warnings.map((warning) => `Warning: ${printable(warning)}`),
      ].join('\n')
    : tableText(figureTable(metrics));
  return `${figures}\n\nModel:  ${metrics.model}\nReport: ${printable(report)}`;
}
