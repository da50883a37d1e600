/** Words and single symbols of the raw line. It needs no lexer, so anyone can reproduce it. */
export function tokenCount(line: string): number {
  return line.match(/[\w$]+|\S/g)?.length ?? 0;
}

const CONTROL_WORDS = new Set([
  'if',
  'else',
  'switch',
  'case',
  'for',
  'while',
  'do',
  'break',
  'continue',
  'return',
]);
const CONTROL_FIRST = 1e6;

/** GLANCE's line rule (Guo et al. 2023): control statements first, then by words times calls. */
export function glanceScore(line: string): number {
  const words = line.match(/\w+/g) ?? [];
  const calls = line.match(/\(/g)?.length ?? 0;
  return words.length * calls + (words.some((word) => CONTROL_WORDS.has(word)) ? CONTROL_FIRST : 0);
}
