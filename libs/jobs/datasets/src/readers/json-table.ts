import { isRecordLike } from './fields';
import { withIndexLabel } from './index-label';
import { type Column, type RawRecord, recordsOfColumns } from './raw-record';

type JsonObject = Record<string, unknown>;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isRecord = (value: unknown): value is JsonObject => isObject(value) && isRecordLike(value);

/** An object's keys as they stand in `text`. JavaScript sorts those that are numbers. */
function keysInOrder(object: object, text: string): string[] {
  const keys = Object.keys(object);
  const written = new Set<string>();
  for (const [, key] of text.matchAll(/[{,]\s*"(-?\d+)"\s*:/g)) {
    if (written.size === keys.length) break;
    if (Object.hasOwn(object, key)) written.add(key);
  }
  return written.size === keys.length ? [...written] : keys;
}

const numbered = (items: unknown[], labels: unknown[]): RawRecord[] =>
  items.map((item, row) => ({ place: `record ${row + 1}`, value: withIndexLabel(item, labels[row]) }));

/** The rows of a table in one of pandas' other orientations, or of a list inside a wrapper. */
export function recordsOfDocument(raw: RawRecord, text: string): Iterable<RawRecord> {
  const { value } = raw;
  if (!isObject(value)) return [raw];
  const { columns, data, index, schema } = value;
  const parts = Object.values(value);
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    return recordsOfColumns(
      columns.map((name, at): Column => [String(name), data.map((row: unknown[]) => row[at])]),
      Array.isArray(index) ? index : [],
    );
  }
  if (isRecordLike(value)) {
    if (!parts.every((column) => typeof column === 'object' && column !== null)) return [raw];
    const labels = keysInOrder(parts[0], text);
    return recordsOfColumns(
      Object.entries(value).map(([name, column]): Column => [
        name,
        labels.map((label) => (column as JsonObject)[label]),
      ]),
      labels,
    );
  }
  const lists = parts.filter((part): part is unknown[] => Array.isArray(part) && isRecord(part[0]));
  if (lists.length === 1) {
    const hasUnnamedIndex = isObject(schema) && String(schema.primaryKey) === 'index';
    return numbered(lists[0], hasUnnamedIndex ? lists[0].map((row) => isObject(row) && row.index) : []);
  }
  if (lists.length > 0 || !isRecord(parts[0])) return [raw];
  const labels = keysInOrder(value, text);
  return numbered(
    labels.map((label) => value[label]),
    labels,
  );
}
