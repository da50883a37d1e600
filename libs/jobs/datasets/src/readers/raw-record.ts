import { withIndexLabel } from './index-label';

/** What a format's reader yields: a value that should be an object of fields, or why there is none. */
export interface RawRecord {
  /** Such as "line 7". */
  place: string;
  value: unknown;
  problem?: string;
}

export type Column = [name: string, values: unknown[]];

/** `labels` are those of an unnamed index. */
export function* recordsOfColumns(columns: Column[], labels: unknown[] = []): Generator<RawRecord, void> {
  const rows = Math.max(0, ...columns.map(([, values]) => values.length));
  for (let row = 0; row < rows; row++) {
    yield {
      place: `row ${row + 1}`,
      value: withIndexLabel(
        Object.fromEntries(columns.map(([name, values]) => [name, values[row] ?? null])),
        labels[row],
      ),
    };
  }
}

/** One line of Python that rewrites a file as JSON Lines, which streams. */
export function conversionHint(
  path: string,
  reader: 'read_pickle' | 'read_parquet' | 'read_json' | 'read_excel',
): string {
  const [from, to] = [path, `${path.replace(/(\.[a-z]+)?(\.(gz|br))?$/i, '')}.jsonl`].map((name) =>
    JSON.stringify(name),
  );
  const caution = reader === 'read_pickle' ? ' (only if you trust it: pandas runs the code in a pickle)' : '';
  return `Convert it in Python${caution}: import pandas; pandas.${reader}(${from}).to_json(${to}, orient="records", lines=True)`;
}
