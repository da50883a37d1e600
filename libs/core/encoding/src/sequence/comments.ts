import type { CodeFunction, CodeUnit, Token } from '@faultline/java';

/** Were all the functions of a line to read all its comments, the work would grow with the product of the two. */
const MAX_FUNCTIONS_SHARING = 8;

/** Returns what gives the comments on a function's lines. On a crowded line, only those inside the function. */
export function commentFinder({ tokens, comments, functions }: CodeUnit): (fn: CodeFunction) => Token[] {
  const read = comments.filter(({ text }) => !text.includes('faultline:'));
  if (read.length === 0) return () => [];
  const startingOn = new Map<number, number>();
  for (const { lines } of functions)
    startingOn.set(lines[0].number, (startingOn.get(lines[0].number) ?? 0) + 1);
  function firstThat(isReached: (comment: Token) => boolean): number {
    let [low, high] = [0, read.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isReached(read[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  }
  return ({ lines }) => {
    const [first, last] = [lines[0], lines[lines.length - 1]];
    const isCrowded = (startingOn.get(first.number) ?? 0) > MAX_FUNCTIONS_SHARING;
    return read.slice(
      firstThat(({ start, line }) => (isCrowded ? start > tokens[first.from].start : line >= first.number)),
      firstThat(({ start, line }) => (isCrowded ? start > tokens[last.to - 1].start : line > last.number)),
    );
  };
}
