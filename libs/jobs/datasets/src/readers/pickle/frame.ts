import { InputError, messageOf } from '@faultline/errors';
import { fieldNameOf } from '../fields';
import { type Column, conversionHint, type RawRecord, recordsOfColumns } from '../raw-record';
import { attributeOf, describe, elementsOf, expectArray, nameOf, numberOf, plainValue } from './arrays';
import { Budget, COST } from './budget';
import { rowIndexOf } from './row-index';
import { Call, unpickle } from './unpickle';

interface Table {
  columns: Column[];
  labels?: unknown[];
}

type Block = [values: unknown, placement: unknown];

/** The columns' names, the rows' index and the blocks. pandas before 1.3 keeps them in the manager's state. */
function contentOf(manager: unknown): { columns: unknown; index: unknown; blocks: Block[] } {
  if (!(manager instanceof Call)) throw new Error('the data frame has no data');
  const old = attributeOf(manager, '0.14.1');
  const partOf = (block: unknown): unknown[] =>
    block instanceof Map
      ? [block.get('values'), block.get('mgr_locs')]
      : block instanceof Call
        ? block.args
        : [];
  const [blocks, axes] = old instanceof Map ? [old.get('blocks'), old.get('axes')] : manager.args;
  return {
    columns: expectArray(axes)[0],
    index: expectArray(axes)[1],
    blocks: expectArray(blocks).map((block) => partOf(block) as Block),
  };
}

function positionsOf(placement: unknown, columns: number, budget: Budget): number[] {
  if (!(placement instanceof Call) || placement.name !== 'slice')
    return elementsOf(placement, budget).map(numberOf);
  const [start, stop, step] = placement.args
    .slice(0, 3)
    .map((bound) => (bound === null ? undefined : numberOf(bound)));
  const positions: number[] = [];
  const stride = step || 1;
  for (
    let at = start ?? 0;
    at >= 0 && at < columns && (stop === undefined || (stop - at) * stride > 0) && positions.length < columns;
    at += stride
  )
    positions.push(at);
  return positions;
}

/** Only our columns are read, so an exotic type in another does no harm. */
function columnsOf(frame: Call, budget: Budget): Table {
  const { columns, index: rowIndex, blocks } = contentOf(attributeOf(frame, '_mgr', '_data'));
  const names = elementsOf(columns, budget).map((name) => nameOf(name, budget));
  const found = blocks.flatMap(([array, placement]) => {
    const blockNames = positionsOf(placement, names.length, budget).map((position) => names[position] ?? '');
    for (const name of blockNames) budget.spend(COST.object + name.length);
    if (!blockNames.some(fieldNameOf)) return [];
    const values = elementsOf(array, budget);
    budget.spend(COST.slot * values.length);
    const rows = values.length / blockNames.length;
    return blockNames
      .map((name, index): Column => [name, values.slice(index * rows, (index + 1) * rows)])
      .filter(([name]) => fieldNameOf(name));
  });
  if (found.length === 0)
    throw new Error(
      `it has none of the columns of rows or files (found: ${names.slice(0, 100).join(', ').slice(0, 200)})`,
    );
  const { columns: levels, labels } = rowIndexOf(rowIndex, found[0][1].length, budget);
  // Of columns with one name, the last counts.
  return { columns: [...new Map([...levels, ...found])], labels };
}

function ourEntries(dictionary: unknown, budget: Budget): [string, unknown][] {
  if (!(dictionary instanceof Map))
    throw new Error(`it holds ${describe(dictionary)}, not a data frame or a list of dictionaries`);
  return [...(dictionary as Map<string, unknown>)].filter(([name]) => {
    budget.spend(COST.entry + name.length);
    return fieldNameOf(name);
  });
}

/** Undefined for a list of dictionaries. */
function tableOf(root: unknown, budget: Budget): Table | undefined {
  if (root instanceof Call && root.name === 'DataFrame') return columnsOf(root, budget);
  if (Array.isArray(root)) return undefined;
  return { columns: ourEntries(root, budget).map(([name, values]) => [name, elementsOf(values, budget)]) };
}

function* recordsOfList(list: unknown[], budget: Budget): Generator<RawRecord, void> {
  for (const [index, item] of list.entries())
    yield { place: `row ${index + 1}`, value: Object.fromEntries(ourEntries(item, budget)) };
}

export function pickleError(path: string, problem: string): InputError {
  return new InputError(
    `${path}: cannot be read as a pickle: ${problem}. ${conversionHint(path, 'read_pickle')}`,
  );
}

/** A pandas data frame, a list of dictionaries, or a dictionary of lists. `fileBytes` is 0 for a pipe. */
export function* readPickle(bytes: Buffer, path: string, fileBytes = 0): Generator<RawRecord, void> {
  const sizes = [bytes.length, fileBytes || bytes.length] as const;
  try {
    const memory = Budget.ofMemory(...sizes);
    const root = unpickle(bytes, memory);
    const table = tableOf(root, memory);
    // The first pass only adds up, so that a file past its budget is refused before its records cost any work.
    for (const isTrial of [true, false]) {
      const records = Budget.ofRecords(...sizes);
      for (const { place, value } of table
        ? recordsOfColumns(table.columns, table.labels)
        : recordsOfList(root as unknown[], records)) {
        records.spend(COST.object);
        const cells = Object.entries(value as object).map(
          ([name, cell]) => [name, plainValue(cell, memory, records)] as const,
        );
        if (!isTrial) yield { place, value: Object.fromEntries(cells) };
      }
    }
  } catch (error) {
    throw pickleError(path, messageOf(error));
  }
}
