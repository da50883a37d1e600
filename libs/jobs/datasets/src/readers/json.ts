import { InputError, messageOf } from '@faultline/errors';
import { recordsOfDocument } from './json-table';
import { MAX_JSON_TABLE_BYTES, MAX_NESTING, MAX_RECORD_BYTES, RECORD_TOO_LARGE } from './limits';
import { linesOf } from './lines';
import { conversionHint, type RawRecord } from './raw-record';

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
      item += chunk.slice(from, isArray ? at : at + 1);
      const raw = parseJson(item, `record ${++count} (line ${itemLine})`);
      yield* isArray ? [raw] : recordsOfDocument(raw, item);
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
