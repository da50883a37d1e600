import { fieldNameOf } from '../fields';
import type { Column } from '../raw-record';
import { elementsOf, expectArray, nameOf, numberOf } from './arrays';
import { type Budget, COST } from './budget';
import { Call } from './unpickle';

const MAX_LEVELS = 32;

export interface RowIndex {
  /** The levels that are named as one of our columns. */
  columns: Column[];
  /** Of an unnamed index of text. */
  labels: unknown[];
}

function levelsOf(parts: Map<unknown, unknown>, budget: Budget): Column[] {
  const [names, levels, codes] = ['names', 'levels', 'codes'].map((key) => expectArray(parts.get(key)));
  return names.slice(0, MAX_LEVELS).flatMap((given, level): Column[] => {
    const name = nameOf(given, budget);
    if (!fieldNameOf(name)) return [];
    const [values, picks] = [levels[level], codes[level]].map((part) => valuesOf(part, 0, budget));
    budget.spend(COST.slot * picks.length);
    return [[name, picks.map((code) => values[numberOf(code)] ?? null)]];
  });
}

const partsOf = (index: unknown): Map<unknown, unknown> =>
  index instanceof Call && index.args[1] instanceof Map ? index.args[1] : new Map();

function valuesOf(index: unknown, rows: number, budget: Budget): unknown[] {
  const parts = partsOf(index);
  if (!parts.has('start')) return elementsOf(index, budget);
  const [start, stop, step] = ['start', 'stop', 'step'].map((key) => numberOf(parts.get(key)));
  const length = rows || Math.max(0, Math.ceil((stop - start) / step));
  budget.spend(COST.entry * length);
  return Array.from({ length }, (_, row) => start + row * step);
}

/** An index of another name or of an exotic type is not read, and so does no harm. */
export function rowIndexOf(index: unknown, rows: number, budget: Budget): RowIndex {
  const parts = partsOf(index);
  if (parts.has('levels')) return { columns: levelsOf(parts, budget), labels: [] };
  const name = nameOf(parts.get('name'), budget);
  if (fieldNameOf(name)) return { columns: [[name, valuesOf(index, rows, budget)]], labels: [] };
  const kind = index instanceof Call ? new Call(index.args[0], []).name : '';
  if (name || !/^(Categorical)?Index$/.test(kind)) return { columns: [], labels: [] };
  const labels = elementsOf(index, budget);
  budget.spend(COST.slot * labels.length);
  return { columns: [], labels: labels.map((label) => nameOf(label, budget, Infinity)) };
}
