import type { Token } from './lexer';

/** A text to parse, and where each token starts in it. */
interface Layout {
  text: string;
  starts: number[];
}

export function asWritten(text: string, tokens: Token[], shift = 0): Layout {
  return { text, starts: tokens.map(({ start }) => start + shift) };
}

/** Without comments and indentation, which are most of a file and which the parser is slow to pass over. */
export function compacted(tokens: Token[]): Layout {
  let text = '';
  const starts = tokens.map((token, index) => {
    const previous = tokens[index - 1] ?? token;
    if (previous.start + previous.text.length < token.start) text += previous.line < token.line ? '\n' : ' ';
    text += token.text;
    return text.length - token.text.length;
  });
  return { text, starts };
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
