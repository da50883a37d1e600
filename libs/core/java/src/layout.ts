import { endOf, type Token } from './lexer';

/** A text to parse, and where each token starts in it. */
export interface Layout {
  text: string;
  starts: number[];
  /** What was written in place of this part of the text. */
  originalOf(start: number, end: number): string;
}

export function asWritten(text: string, tokens: Token[], shift = 0): Layout {
  return {
    text,
    starts: tokens.map(({ start }) => start + shift),
    originalOf: (start, end) => text.slice(start, end),
  };
}

const PLAIN_NAME = /^[A-Za-z]\w*$/;
const PLAIN_STRING = /^"[^"\\\0]*"$/;

/** One that parses as the token does. What touches a token could make it part of another, such as `@interface`. */
function standInFor(tokens: Token[], index: number, isTouched: boolean, reserved: Set<string>): string {
  const { kind, text } = tokens[index];
  if (index === 0 || (kind !== 'identifier' && kind !== 'string')) return text;
  const previous = tokens[index - 1];
  if (isTouched && (previous.kind !== 'operator' || previous.text === '@' || previous.text === '-'))
    return text;
  if (kind === 'identifier') return !reserved.has(text) && PLAIN_NAME.test(text) ? 'Z' : text;
  return tokens[index + 1]?.kind === 'operator' && PLAIN_STRING.test(text) ? '""' : text;
}

/**
 * Without comments and indentation, and with the shortest names and strings: these are most of a file, and the
 * parser is slow to pass over them. `reserved` are the words that mean something to the grammar.
 */
export function compacted(tokens: Token[], reserved: Set<string>): Layout {
  const starts: number[] = [];
  let text = '';
  let end = tokens[0].start;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (end < token.start) text += tokens[index - 1].line < token.line ? '\n' : ' ';
    starts.push(text.length);
    text += standInFor(tokens, index, end === token.start, reserved);
    end = endOf(token);
  }
  const originalOf = (from: number, to: number): string =>
    tokens
      .slice(tokenIndexAt(starts, from), tokenIndexAt(starts, to))
      .map((token) => token.text)
      .join('');
  return { text, starts, originalOf };
}

/** The index of the first token that starts at or after `offset`. */
export function tokenIndexAt(starts: number[], offset: number): number {
  let low = 0;
  let high = starts.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (starts[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
