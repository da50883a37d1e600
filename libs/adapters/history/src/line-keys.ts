// A line is known by a hash of its code. White space, braces, comments, imports and whatever is not ASCII are left
// out, so that neither a formatter nor a change of encoding gives a line a new key.

/** The key of a line that holds no code. */
export const NO_CODE = 0;

const [SPACE, QUOTE, APOSTROPHE, STAR, SLASH, BACKSLASH, OPEN, CLOSE] = Array.from(' "\'*/\\{}', (each) =>
  each.charCodeAt(0),
);
/** From here up, the byte after a non-ASCII one may be the second half of its character. */
const FIRST_TRAIL_BYTE = 0x40;
const START = 0x811c9dc5 | 0;

const step = (hash: number, unit: number): number => Math.imul(hash ^ unit, 0x01000193);
/** Small enough for V8 to store without a box, and never NO_CODE. */
const keyOfHash = (hash: number): number => hash >> 1 || 1;

/** Holds what `readCode` found last. */
let units = new Uint8Array(1024);

/** Puts the line's code in `units`, and returns its length. The line may be text, or bytes in any superset of ASCII. */
function readCode(line: string): number {
  if (line.length > units.length) units = new Uint8Array(line.length);
  let length = 0;
  let at = 0;
  while (line.charCodeAt(at) <= SPACE || line.charCodeAt(at) > 0x7f) at++;
  if (line.charCodeAt(at) === STAR || line.startsWith('import ', at) || line.startsWith('package ', at))
    return length;
  for (let quote = 0, isEscaped = false; at < line.length; at++) {
    const unit = line.charCodeAt(at);
    if (unit > 0x7f) {
      while (line.charCodeAt(at + 1) >= FIRST_TRAIL_BYTE) at++;
      continue;
    }
    if (quote) {
      if (unit === quote && !isEscaped) quote = 0;
      isEscaped = unit === BACKSLASH && !isEscaped;
    } else if (unit === QUOTE || unit === APOSTROPHE) quote = unit;
    else if (unit === OPEN || unit === CLOSE) continue;
    else if (unit === SLASH && line.charCodeAt(at + 1) === SLASH) return length;
    else if (unit === SLASH && line.charCodeAt(at + 1) === STAR) {
      at = line.indexOf('*/', at + 2) + 1;
      if (at === 0) return length;
      continue;
    }
    if (unit > SPACE) units[length++] = unit;
  }
  return length;
}

export function keyOf(line: string): number {
  const length = readCode(line);
  let hash = START;
  for (let at = 0; at < length; at++) hash = step(hash, units[at]);
  return length === 0 ? NO_CODE : keyOfHash(hash);
}

/** No line that a formatter wraps is longer. */
const MAX_REWRAPPED_UNITS = 1000;

/**
 * If `lines` hold the very code that had `keys`, only broken at other places: for each line, the range of the keys
 * that it shares code with.
 */
export function rewrappingOf(keys: number[], lines: string[]): [from: number, to: number][] | undefined {
  const ranges: [number, number][] = [];
  let next = 0;
  let hash = START;
  let unmatched = 0;
  for (const line of lines) {
    const from = next;
    const length = readCode(line);
    for (let at = 0; at < length; at++) {
      hash = step(hash, units[at]);
      unmatched++;
      if (keyOfHash(hash) !== keys[next]) continue;
      next++;
      hash = START;
      unmatched = 0;
    }
    if (unmatched > MAX_REWRAPPED_UNITS || (next === keys.length && unmatched > 0)) return undefined;
    ranges.push([from, unmatched > 0 ? next + 1 : next]);
  }
  return next === keys.length ? ranges : undefined;
}

export const digestOfKeys = (keys: number[]): number => keys.reduce(step, START);

/** Stands for the code on all of a file's lines. It can be cached, and spares comparing an unchanged file. */
export const digestOfLines = (lines: string[]): number => digestOfKeys(withoutLastIfEmpty(lines).map(keyOf));

/** Without the empty line after the last line break, which git does not count. */
export const withoutLastIfEmpty = (lines: string[]): string[] =>
  lines.at(-1) === '' ? lines.slice(0, -1) : lines;
