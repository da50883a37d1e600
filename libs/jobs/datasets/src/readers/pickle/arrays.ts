import iconv from 'iconv-lite';
import { MAX_NESTING } from '../limits';
import { type Budget, COST } from './budget';
import { Call, Global, isName, MAX_NAME_LENGTH } from './unpickle';

// NumPy, Arrow and pandas arrays, from the calls that would rebuild them.

export function describe(value: unknown): string {
  if (value instanceof Call)
    return value.callee instanceof Global ? value.callee.name.slice(0, 80) : 'a computed object';
  return value instanceof Global ? value.name.slice(0, 80) : `a value of type ${typeof value}`;
}

export function expectArray(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Error(`found ${describe(value)} in place of a list`);
}

/** `Number` would write out a nested list as text first, however large. */
export const numberOf = (value: unknown): number =>
  typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN;

/** No state that we read is a longer tuple. */
const MAX_STATE_PARTS = 16;
const MAX_CELL_ITEMS = 1_000_000;
const partsOf = ({ state }: Call): unknown[] =>
  Array.isArray(state) ? state.slice(0, MAX_STATE_PARTS) : [state];

/** An attribute of an object, whose state is a dictionary or a tuple that holds one. */
export function attributeOf(object: Call, ...names: string[]): unknown {
  const dictionaries = partsOf(object).filter((part) => part instanceof Map);
  return names
    .flatMap((name) => dictionaries.map((dictionary) => dictionary.get(name) as unknown))
    .find((value) => value !== undefined);
}

const NUMBER_READERS = new Map<string, (view: DataView, at: number, little: boolean) => unknown>([
  ['b1', (view, at) => view.getUint8(at) !== 0],
  ['i1', (view, at) => view.getInt8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i8', (view, at, little) => view.getBigInt64(at, little)],
  ['u8', (view, at, little) => view.getBigUint64(at, little)],
  ['M8', (view, at, little) => view.getBigInt64(at, little)],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
]);
const MILLISECONDS_PER_UNIT: Record<string, number> = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6 };

/** NumPy's strings have one width, and are padded with zeros. `U` takes four bytes a character. */
function stringsOf(code: string, data: Buffer, isLittle: boolean, budget: Budget): string[] {
  const isWide = code[0] === 'U';
  const width = Number(code.slice(1)) * (isWide ? 4 : 1);
  if (width === 0) return [''];
  budget.spend(2 * data.length + (COST.object * data.length) / width);
  return Array.from({ length: data.length / width }, (_, index) => {
    const bytes = data.subarray(index * width, (index + 1) * width);
    const text = isWide
      ? iconv.decode(bytes, isLittle ? 'utf-32le' : 'utf-32be', { stripBOM: false })
      : bytes.toString();
    let end = text.length;
    while (text[end - 1] === '\0') end--;
    return text.slice(0, end);
  });
}

function numbersOf(dtype: unknown, data: unknown, budget: Budget): unknown[] {
  const code = dtype instanceof Call && typeof dtype.args[0] === 'string' ? dtype.args[0] : '?';
  if (/^[US]\d{1,9}$/.test(code) && Buffer.isBuffer(data))
    return stringsOf(code, data, expectArray((dtype as Call).state)[1] !== '>', budget);
  const read = NUMBER_READERS.get(code);
  if (!read || !Buffer.isBuffer(data)) throw new Error(`NumPy type ${code.slice(0, 10)} is not supported`);
  const state = expectArray((dtype as Call).state);
  const [view, size] = [new DataView(data.buffer, data.byteOffset, data.length), Number(code[1])];
  budget.spend(
    ((code === 'M8' ? 2 * COST.object : size === 8 ? COST.entry : COST.slot) * data.length) / size,
  );
  const values = Array.from({ length: data.length / size }, (_, index) =>
    read(view, index * size, state[1] !== '>'),
  );
  if (code !== 'M8') return values;
  const [unitName] = expectArray(expectArray(state.at(-1)).at(-1));
  const unit =
    MILLISECONDS_PER_UNIT[
      Buffer.isBuffer(unitName) ? unitName.toString('latin1', 0, 4) : isName(unitName) ? unitName : ''
    ];
  return values
    .map((ticks) => new Date(Number(ticks) * unit))
    .map((date) => (Number.isNaN(date.getTime()) || date.getTime() < -9e12 ? null : date));
}

function numpyValues(
  shape: unknown,
  dtype: unknown,
  isColumnMajor: boolean,
  data: unknown,
  budget: Budget,
): unknown[] {
  // A list of objects is always written row by row.
  if (Array.isArray(data)) return data;
  const values = numbersOf(dtype, data, budget);
  const [rows, columns] = expectArray(shape).slice(0, 2).map(numberOf);
  return isColumnMajor && columns
    ? values.map((_, index) => values[(index % columns) * rows + Math.floor(index / columns)])
    : values;
}

function arrowStrings([type, length, , offset, buffers]: unknown[], budget: Budget): unknown[] {
  const alias = type instanceof Call ? type.args[0] : undefined;
  const [valid, offsets, text] = expectArray(buffers)
    .slice(0, 3)
    .map((buffer) => (buffer instanceof Call ? buffer.args[0] : undefined));
  if ((alias !== 'string' && alias !== 'large_string') || !Buffer.isBuffer(offsets))
    throw new Error('only text columns of Arrow are supported');
  const width = alias === 'string' ? 4 : 8;
  const [first, rows] = [offset, length].map(numberOf);
  if (!(first >= 0 && rows >= 0 && width * (first + rows) < offsets.length))
    throw new Error('an Arrow column is malformed');
  budget.spend(COST.entry * rows);
  return Array.from({ length: rows }, (_, row) => {
    const index = first + row;
    if (Buffer.isBuffer(valid) && !(valid[index >> 3] & (1 << (index % 8)))) return null;
    if (!Buffer.isBuffer(text)) return '';
    const [start, end] = [offsets.readUInt32LE(width * index), offsets.readUInt32LE(width * (index + 1))];
    budget.spend(Math.max(0, end - start));
    return text.toString('utf8', start, end);
  });
}

/** The elements of any kind of array or index, row by row. */
export function elementsOf(array: unknown, budget: Budget, depth = 0): unknown[] {
  if (Array.isArray(array)) return array;
  if (!(array instanceof Call) || depth > MAX_NESTING)
    throw new Error(`found ${describe(array)} in place of an array`);
  return (array.elements ??= rebuild(array, budget, depth));
}

function rebuild(array: Call, budget: Budget, depth: number): unknown[] {
  const inner = (part: unknown): unknown[] => {
    const elements = elementsOf(part, budget, depth + 1);
    budget.spend(COST.slot * (1 + elements.length));
    return elements;
  };
  const { name, args, state } = array;
  if (name === '_reconstruct') {
    const [, shape, dtype, isColumnMajor, data] = expectArray(state);
    return numpyValues(shape, dtype, isColumnMajor === true, data, budget);
  }
  if (name === '_frombuffer') return numpyValues(args[2], args[1], args[3] === 'F', args[0], budget);
  if (name === '_restore_array') return arrowStrings(expectArray(args[0]), budget);
  if (name === 'chunked_array' && depth < 2) return expectArray(args[0]).map(inner).flat();
  if (/^_new_\w*Index$/.test(name) && args[1] instanceof Map) return inner(args[1].get('data'));

  const parts = Array.isArray(state) ? partsOf(array).filter((part) => part instanceof Call) : [];
  const values =
    attributeOf(array, '_pa_array', '_ndarray', '_data', '_codes') ??
    parts.find((part) => /^_(reconstruct|frombuffer)$/.test(part.name));
  if (values === undefined) throw new Error(`found ${describe(array)} in place of an array`);
  const dtype = [attributeOf(array, '_dtype'), ...parts].find(
    (part) => part instanceof Call && part.name === 'CategoricalDtype',
  );
  const [categories, mask] = [
    dtype instanceof Call ? attributeOf(dtype, 'categories', '_categories') : undefined,
    attributeOf(array, '_mask'),
  ];
  const [labels, missing] = [categories, mask].map((part) => (part ? inner(part) : undefined));
  return inner(values).map((value, index) =>
    missing?.[index] ? null : labels ? (labels[numberOf(value)] ?? null) : value,
  );
}

const scalarOf = (scalar: Call, budget: Budget): unknown =>
  (scalar.elements ??= numbersOf(scalar.args[0], scalar.args[1], budget))[0] ?? null;

/** The text of a column's name or a row's label, which may be NumPy's. Empty for anything else. */
export function nameOf(value: unknown, budget: Budget, maxLength = MAX_NAME_LENGTH): string {
  const [dtype] = value instanceof Call && value.name === 'scalar' ? value.args : [];
  const isText = dtype instanceof Call && isName(dtype.args[0]) && dtype.args[0].startsWith('U');
  const name = isText ? scalarOf(value as Call, budget) : value;
  return typeof name === 'string' && name.length <= maxLength ? name : '';
}

/** Empty for what is not an array of NumPy's. */
function shapeOf({ name, args, state }: Call): number[] {
  const shape = name === '_frombuffer' ? args[2] : name === '_reconstruct' ? expectArray(state)[1] : [];
  return expectArray(shape).slice(0, 3).map(numberOf);
}

/** A matrix is a list of its rows. */
function itemsOf(array: unknown, memory: Budget, records: Budget): unknown[] {
  const elements = elementsOf(array, memory);
  const shape = array instanceof Call ? shapeOf(array) : [];
  if (shape.length < 2) return elements;
  const [rows, columns] = shape;
  if (rows * columns !== elements.length || !(rows <= MAX_CELL_ITEMS))
    throw new Error('a cell is nested too deeply, or too large');
  records.spend(COST.object * rows + COST.slot * elements.length);
  return Array.from({ length: rows }, (_, row) => elements.slice(row * columns, (row + 1) * columns));
}

/** pandas numbers its units from seconds, 7, to nanoseconds, 10, which were once the only one. */
function timestampOf({ args: [ticks, , , unit = 10] }: Call): Date | null {
  const date = new Date(numberOf(ticks) / 1000 ** (numberOf(unit) - 8));
  return Number.isNaN(date.getTime()) ? null : date;
}

/** A cell as plain data. No field nests deeper than a list of lists. Each use of a value is charged to `records`. */
export function plainValue(
  value: unknown,
  memory: Budget,
  records: Budget,
  cell = { left: MAX_CELL_ITEMS },
  depth = 0,
): unknown {
  if (depth > 2 || cell.left-- < 0) throw new Error('a cell is nested too deeply, or too large');
  records.spend(COST.entry + (typeof value === 'string' || Buffer.isBuffer(value) ? value.length : 0));
  if (value instanceof Global && /\.(NA|NaT)$/.test(value.name)) return null;
  if (Buffer.isBuffer(value)) return value.toString();
  if (value instanceof Call && value.name === 'scalar')
    return plainValue(scalarOf(value, memory), memory, records, cell, depth);
  if (value instanceof Call && value.name === '_unpickle_timestamp') return timestampOf(value);
  if (value instanceof Call && /nat_unpickle$/.test(value.name)) return null;
  if (Array.isArray(value) || value instanceof Call)
    return itemsOf(value, memory, records).map((item) => plainValue(item, memory, records, cell, depth + 1));
  if (value instanceof Map || value instanceof Global) throw new Error(`a cell holds ${describe(value)}`);
  return value;
}
