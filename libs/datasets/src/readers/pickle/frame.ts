import { InputError, messageOf } from '@faultline/errors';
import { fieldNameOf } from '../fields';
import { type Column, conversionHint, type RawRecord, recordsOfColumns } from '../raw-record';
import { attributeOf, describe, elementsOf, expectArray, plainValue } from './arrays';
import { Call, unpickle } from './unpickle';

type Block = [values: unknown, placement: unknown];

/** The column index and the blocks. pandas before 1.3 keeps them in the manager's state. */
function contentOf(manager: unknown): { columns: unknown; blocks: Block[] } {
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
    blocks: expectArray(blocks).map((block) => partOf(block) as Block),
  };
}

function positionsOf(placement: unknown, columns: number): number[] {
  if (!(placement instanceof Call) || placement.name !== 'slice') return elementsOf(placement).map(Number);
  const [start, stop, step] = placement.args.map((bound) => (bound === null ? undefined : Number(bound)));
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
function columnsOf(frame: Call): Column[] {
  const { columns, blocks } = contentOf(attributeOf(frame, '_mgr', '_data'));
  const names = elementsOf(columns).map((name) => (typeof name === 'string' ? name : ''));
  const found = blocks.flatMap(([array, placement]) => {
    const blockNames = positionsOf(placement, names.length).map((position) => names[position] ?? '');
    if (!blockNames.some(fieldNameOf)) return [];
    const values = elementsOf(array);
    const rows = values.length / blockNames.length;
    return blockNames
      .map((name, index): Column => [name, values.slice(index * rows, (index + 1) * rows)])
      .filter(([name]) => fieldNameOf(name));
  });
  if (found.length === 0)
    throw new Error(`it has none of the columns of rows or files (found: ${names.join(', ').slice(0, 200)})`);
  return found;
}

function ourEntries(dictionary: unknown): [string, unknown][] {
  if (!(dictionary instanceof Map))
    throw new Error(`it holds ${describe(dictionary)}, not a data frame or a list of dictionaries`);
  return [...(dictionary as Map<string, unknown>)].filter(
    ([name]) => typeof name === 'string' && fieldNameOf(name),
  );
}

function* rawRecordsOf(root: unknown): Generator<RawRecord, void> {
  if (root instanceof Call && root.name === 'DataFrame') return yield* recordsOfColumns(columnsOf(root));
  if (!Array.isArray(root))
    return yield* recordsOfColumns(ourEntries(root).map(([name, values]) => [name, elementsOf(values)]));
  for (const [index, item] of root.entries())
    yield { place: `row ${index + 1}`, value: Object.fromEntries(ourEntries(item)) };
}

export function pickleError(path: string, problem: string): InputError {
  return new InputError(
    `${path}: cannot be read as a pickle: ${problem}. ${conversionHint(path, 'read_pickle')}`,
  );
}

/** A pandas data frame, a list of dictionaries, or a dictionary of lists. */
export function* readPickle(bytes: Buffer, path: string): Generator<RawRecord, void> {
  try {
    for (const { place, value } of rawRecordsOf(unpickle(bytes))) {
      yield {
        place,
        value: Object.fromEntries(
          Object.entries(value as object).map(([name, cell]) => [name, plainValue(cell)]),
        ),
      };
    }
  } catch (error) {
    throw pickleError(path, messageOf(error));
  }
}
