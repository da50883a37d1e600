import { type Edit, replacingLine } from '@faultline/findings';
import { endOf, lex, type Token } from '@faultline/java';

/** The edit that puts `text` in place of some tokens of a line. The tokens come from lexing that line alone. */
export function replacingTokens(line: number, source: string, first: Token, last: Token, text: string): Edit {
  return replacingLine({ line, text: source.slice(0, first.start) + text + source.slice(endOf(last)) });
}

export const textsOf = (source: string): string[] => lex(source).map(({ text }) => text);

/** How many tokens two lists share at their start, and then at their end. */
export function sharedEnds<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}
