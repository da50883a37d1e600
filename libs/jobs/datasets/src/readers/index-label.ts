import { fieldNameOf } from './fields';

/**
 * A row, with its label in a data frame's unnamed index as its id, unless it has a column of ids. Whole numbers are
 * not taken: they are the row numbers that are left over from filtering or shuffling.
 */
export function withIndexLabel(row: unknown, label: unknown): unknown {
  if (typeof label !== 'string' || /^\s*(-?\d+)?\s*$/.test(label)) return row;
  if (typeof row !== 'object' || row === null || Array.isArray(row)) return row;
  return Object.keys(row).some((name) => fieldNameOf(name) === 'id') ? row : { id: label, ...row };
}
