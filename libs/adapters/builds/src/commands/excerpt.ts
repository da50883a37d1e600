import { stripVTControlCharacters } from 'node:util';

const QUOTED_LINES = 3;
const MAX_LINE_CHARACTERS = 160;
const TROUBLE = /fail|error|exception|not found|denied/i;

/** What to quote of a failed command, after a colon. Build tools end with general advice, so the first trouble is better. */
export function excerptOf(output: string): string {
  const lines = stripVTControlCharacters(output)
    .split(/[\r\n]+/)
    .map((line) => line.trim().slice(0, MAX_LINE_CHARACTERS))
    .filter(Boolean);
  const first = lines.findIndex((line) => TROUBLE.test(line));
  const quoted = first < 0 ? lines.slice(-QUOTED_LINES) : lines.slice(first, first + QUOTED_LINES);
  return quoted.length > 0 ? `: ${quoted.join(' | ')}` : '';
}
