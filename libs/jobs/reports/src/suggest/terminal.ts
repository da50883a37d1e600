import { diffWordsWithSpace } from 'diff';
import { count, printable } from '../text';
import type { CheckSummary, LineSuggestion, SuggestResult } from './suggest-result';

const STYLES = { bold: '1', removed: '31', added: '32', changed: '7' };
const STOPS: Record<CheckSummary['stopped_by'], string> = {
  top: '',
  tries: ' Raise --tries to go deeper.',
  time: ' Time ran out: raise --max-time to go on.',
  'no more candidates': ' There are no more.',
};

const displayed = (text: string): string => printable(text.replaceAll('\t', '    '));

/** One suggestion as a diff. `rank` is the number that --apply takes. */
export function suggestionText(
  path: string,
  { line, original, text, score, origin }: LineSuggestion,
  rank: number,
  hasColour: boolean,
): string {
  const paint = (styles: (keyof typeof STYLES)[], part: string): string =>
    hasColour ? `\x1b[${styles.map((style) => STYLES[style]).join(';')}m${part}\x1b[0m` : part;
  const [before, after] = [displayed(original), displayed(text)];
  const indent = Math.min(...[before, after].map((side) => Math.max(0, side.search(/\S/))));
  const parts = diffWordsWithSpace(before.slice(indent), after.slice(indent));
  const sideOf = (side: 'removed' | 'added', sign: string): string => {
    const own = parts.filter((part) => part[side] || !(part.added || part.removed));
    const code = own.map((part) => paint(part[side] ? [side, 'changed'] : [side], part.value));
    return `  ${paint([side], `${sign} `)}${code.join('')}`;
  };
  const heading = `${paint(['bold'], `${rank}. ${printable(path)}:${line}`)}  score ${score.toFixed(3)}`;
  return [`${heading}  ${printable(origin)}`, sideOf('removed', '-'), sideOf('added', '+'), ''].join('\n');
}

/** What was searched and found, a sentence or two a line. */
export function suggestSummary({
  path,
  suggestions,
  compile,
  check,
  applied,
  caveat,
}: SuggestResult): string {
  const lines: string[] = [];
  if (compile)
    lines.push(
      `javac accepted ${compile.judged - compile.rejected} of ${count(compile.judged, 'candidate')}.`,
    );
  if (check) {
    const slow = check.timed_out > 0 ? `, and ran out of time on ${check.timed_out}` : '';
    lines.push(
      `The command passed on ${suggestions.length} of ${check.tried} tried${slow}.${STOPS[check.stopped_by]}`,
    );
  }
  if (suggestions.length === 0) return [...lines, 'No suggestion.'].join('\n');
  if (applied !== null)
    lines.push(`Wrote suggestion ${applied} to ${printable(path ?? '')}:${suggestions[applied - 1].line}.`);
  return [...lines, caveat].join('\n');
}
