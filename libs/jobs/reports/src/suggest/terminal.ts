import { editText } from '../findings/edit-text';
import { painted } from '../paint';
import { count, printable } from '../text';
import type { CheckSummary, LineSuggestion, SuggestResult } from './suggest-result';

const STOPS: Record<CheckSummary['stopped_by'], string> = {
  top: '',
  tries: ' Raise --tries to go deeper.',
  time: ' Time ran out: raise --max-time to go on.',
  'no more candidates': ' There are no more.',
};

/** One suggestion as a diff. `rank` is the number that --apply takes. */
export function suggestionText(
  path: string,
  { line, original, text, score, origin }: LineSuggestion,
  rank: number,
  hasColour: boolean,
): string {
  const heading = `${painted(`${rank}. ${printable(path)}:${line}`, hasColour, 'bold')}  score ${score.toFixed(3)}`;
  return [`${heading}  ${printable(origin)}`, ...editText([original], [text], hasColour), ''].join('\n');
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
