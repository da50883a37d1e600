import type { Token } from './lexer';

/**
 * `a < b < c …` may be comparisons or type arguments. The parser follows both, and if the brackets never close,
 * its memory grows with the square of their number: some thousands exhaust it. Real types nest under ten deep.
 */
export const MAX_OPEN_TYPE_ARGUMENTS = 100;

const CLOSED_BY = new Map([
  ['>', 1],
  ['>>', 2],
  ['>>>', 3],
]);
const IN_TYPES = new Set([',', '.', '?', '&', '@']);

/** The first `<` that has too many before it that may still open type arguments. */
export function tooDeeplyOpened(tokens: Token[]): Token | undefined {
  // How many were open at each bracket around the token.
  const outer: number[] = [];
  let [open, floor] = [0, 0];
  for (const token of tokens) {
    const { kind, text } = token;
    if (kind === 'number' || kind === 'string') open = floor;
    if (kind !== 'operator') continue;
    if (text === '<') {
      if (++open > MAX_OPEN_TYPE_ARGUMENTS) return token;
    } else if (text === '(' || text === '[' || text === '{') outer.push((floor = open));
    else if (text === ')' || text === ']' || text === '}') {
      open = outer.pop() ?? open;
      floor = outer.at(-1) ?? 0;
    } else if (open > floor && !IN_TYPES.has(text))
      open = Math.max(floor, open - (CLOSED_BY.get(text) ?? open));
  }
  return undefined;
}
