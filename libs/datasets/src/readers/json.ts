import { InputError, messageOf } from '@faultline/errors';
import { isRecordLike } from './fields';
import { MAX_JSON_TABLE_BYTES, MAX_NESTING, MAX_RECORD_BYTES, RECORD_TOO_LARGE } from './limits';
import { linesOf } from './lines';
import { type Column, conversionHint, type RawRecord, recordsOfColumns } from './raw-record';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parseJson(text: string, place: string): RawRecord {
  try {
    return { place, value: JSON.parse(text) };
  } catch (error) {
    // Python writes a missing value as a bare NaN.
    const withNulls = text.includes('NaN') ? text.replace(/\\.|"|NaN/gs, nanToNull()) : text;
    return withNulls === text
      ? { place, value: text, problem: `broken JSON: ${messageOf(error)}` }
      : parseJson(withNulls, place);
  }
}

function nanToNull(): (match: string) => string {
  let inString = false;
  return (match) => {
    if (match === '"') inString = !inString;
    return match === 'NaN' && !inString ? 'null' : match;
  };
}

export async function* readJsonLines(
  text: AsyncIterable<string>,
  path: string,
): AsyncGenerator<RawRecord, void> {
  for await (const [line, number] of linesOf(text, path)) yield parseJson(line, `line ${number}`);
}

/** The rows of a table in one of pandas' other orientations, or of a list inside a wrapper. */
function* recordsOfDocument(raw: RawRecord): Generator<RawRecord, void> {
  const { value } = raw;
  if (!isObject(value)) return yield* [raw];
  const numbered = (items: unknown[]): RawRecord[] =>
    items.map((item, index) => ({ place: `record ${index + 1}`, value: item }));
  const { columns, data } = value;
  const entries = Object.entries(value);
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    return yield* recordsOfColumns(
      columns.map((name, index): Column => [String(name), data.map((row: unknown[]) => row[index])]),
    );
  }
  if (isRecordLike(value)) {
    if (!entries.every(([, column]) => typeof column === 'object' && column !== null)) return yield* [raw];
    const rows = Object.keys(entries[0][1] as object);
    return yield* recordsOfColumns(
      entries.map(([name, column]): Column => [
        name,
        rows.map((row) => (column as Record<string, unknown>)[row]),
      ]),
    );
  }
  const lists = [...entries.map(([, each]) => each), Object.values(value)].filter(
    (each) => Array.isArray(each) && isObject(each[0]) && isRecordLike(each[0]),
  );
  yield* lists.length === 1 ? numbered(lists[0] as unknown[]) : [raw];
}

/** An array, streamed an item at a time, or objects one after another, however they are laid out. */
export async function* readJson(
  text: AsyncIterable<string>,
  path: string,
  isArray: boolean,
): AsyncGenerator<RawRecord, void> {
  const [level, limit] = isArray ? [1, MAX_RECORD_BYTES] : [0, MAX_JSON_TABLE_BYTES];
  let [item, depth, count, line, itemLine] = ['', 0, 0, 1, 1];
  let [inString, escaped, hasBegun] = [false, false, false];
  const broken = (cause: string): InputError => new InputError(`${path}, line ${line}: ${cause}`);
  for await (const chunk of text) {
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (character === '\n') line++;
      if (inString) {
        inString = escaped || character !== '"';
        escaped = !escaped && character === '\\';
        continue;
      }
      if (character <= ' ') continue;
      if (depth === 0 && character !== (isArray ? '[' : '{'))
        throw broken(`broken JSON: ${JSON.stringify(character)} stands outside any record`);
      if (character === '"') inString = true;
      else if (character === '{' || character === '[') depth++;
      else if (character === '}' || character === ']') depth--;
      if (depth > MAX_NESTING) throw broken(`nested deeper than the limit of ${MAX_NESTING}`);
      const isDelimiter =
        isArray &&
        (depth === 0 || (depth === level && (character === ',' || (character === '[' && !hasBegun))));
      if (!isDelimiter && !hasBegun) [hasBegun, from, itemLine] = [true, at, line];
      if (!hasBegun || !(isArray ? isDelimiter : depth === 0)) continue;
      const raw = parseJson(
        item + chunk.slice(from, isArray ? at : at + 1),
        `record ${++count} (line ${itemLine})`,
      );
      yield* isArray ? [raw] : recordsOfDocument(raw);
      [item, hasBegun] = ['', false];
    }
    if (hasBegun) item += chunk.slice(from);
    if (item.length > limit)
      throw broken(
        isArray
          ? RECORD_TOO_LARGE
          : `too large to read as one JSON object. ${conversionHint(path, 'read_json')}`,
      );
  }
  if (depth > 0) throw broken(`broken JSON: the file ends inside record ${count + 1}`);
}
