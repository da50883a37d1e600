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

/** Calls `visit` with each unit of the line's code. The line may be text, or bytes in any superset of ASCII. */
function eachUnitOfCode(line: string, visit: (unit: number) => void): void {
  let at = 0;
  while (line.charCodeAt(at) <= SPACE || line.charCodeAt(at) > 0x7f) at++;
  if (line.charCodeAt(at) === STAR || line.startsWith('import ', at) || line.startsWith('package ', at))
    return;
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
    else if (unit === SLASH && line.charCodeAt(at + 1) === SLASH) return;
    else if (unit === SLASH && line.charCodeAt(at + 1) === STAR) {
      at = line.indexOf('*/', at + 2) + 1;
      if (at === 0) return;
      continue;
    }
    if (unit > SPACE) visit(unit);
  }
}

export function keyOf(line: string): number {
  let [hash, isEmpty] = [START, true];
  eachUnitOfCode(line, (unit) => {
    hash = step(hash, unit);
    isEmpty = false;
  });
  return isEmpty ? NO_CODE : keyOfHash(hash);
}

/** No line that a formatter wraps is longer. */
const MAX_REWRAPPED_UNITS = 1000;

/**
 * If `lines` hold the very code that had `keys`, only broken at other places: for each line, the range of the keys
 * that it shares code with.
 */
export function rewrappingOf(keys: number[], lines: string[]): [from: number, to: number][] | undefined {
  const ranges: [number, number][] = [];
  let [next, hash, units] = [0, START, 0];
  const visit = (unit: number): void => {
    hash = step(hash, unit);
    units++;
    if (keyOfHash(hash) === keys[next]) [next, hash, units] = [next + 1, START, 0];
  };
  for (const line of lines) {
    const from = next;
    eachUnitOfCode(line, visit);
    if (units > MAX_REWRAPPED_UNITS || (next === keys.length && units > 0)) return undefined;
    ranges.push([from, units > 0 ? next + 1 : next]);
  }
  return next === keys.length && units === 0 ? ranges : undefined;
}
