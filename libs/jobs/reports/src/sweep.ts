import { type EvaluationMetrics, figureTable } from './evaluation/tables';
import { markup, page, tableHtml } from './html';
import type { Table } from './text';

export interface SweepResult {
  settings: string;
  /** Means over the seeds that finished, and the spread between them. Null if none did. */
  valid_auc: number | null;
  valid_auc_spread: number | null;
  token_count_auc: number | null;
  train_seconds: number | null;
  models: string[];
  errors: string[];
}

export function sweepTable(results: SweepResult[]): Table {
  return {
    head: ['Rank', 'Settings', 'Valid AUC', 'Spread', 'Token count', 'Training (s)', 'Seeds', 'Errors'],
    rows: results.map((result, rank) => [
      result.valid_auc === null ? '-' : String(rank + 1),
      result.settings,
      ...[result.valid_auc, result.valid_auc_spread, result.token_count_auc].map(
        (figure) => figure?.toFixed(4) ?? '',
      ),
      result.train_seconds?.toFixed(1) ?? '',
      String(result.models.length),
      result.errors.join('; '),
    ]),
  };
}

/** A spreadsheet must not take a cell for a formula. */
function csvCell(text: string): string {
  const inert = /^[=+\-@\t\r]./s.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The files of a sweep, by name. */
export function renderSweep(
  name: string,
  results: SweepResult[],
  winner: EvaluationMetrics | undefined,
): Record<string, string> {
  const table = sweepTable(results);
  const body = markup`${tableHtml(table)}
<p class="note">AUC is within a file for files, and over all rows for rows. Spread is the best seed less the worst.</p>
${winner && markup`<h2>The winner, ${winner.model}, on the test split</h2>${tableHtml(figureTable(winner))}`}`;
  return {
    'sweep.csv': [table.head, ...table.rows].map((row) => `${row.map(csvCell).join(',')}\r\n`).join(''),
    'sweep.html': page(`Faultline sweep ${name}`, body),
  };
}
