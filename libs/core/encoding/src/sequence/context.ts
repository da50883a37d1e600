import type { DataConfig } from '@faultline/config';
import type { CodeLine, Token } from '@faultline/java';

type LineRange = [first: number, last: number];

/** For each line, the innermost block that is open where it starts. */
function enclosingBlocks(tokens: Token[], lines: CodeLine[]): LineRange[] {
  const whole: LineRange = [0, lines.length - 1];
  const open: LineRange[] = [];
  return lines.map(({ from, to }, rank) => {
    let block: LineRange | undefined;
    for (let index = from; index < to; index++) {
      // In `} else if (…) {` the first brace ends a block that the line is not part of.
      if (tokens[index].text !== '}') block ??= open.at(-1) ?? whole;
      if (tokens[index].text === '{') open.push([rank, whole[1]]);
      else if (tokens[index].text === '}') for (const closed of open.splice(-1)) closed[1] = rank;
    }
    return block ?? open.at(-1) ?? whole;
  });
}

/** Returns what gives the lines that are a line's context, itself among them. */
export function contextFinder(
  tokens: Token[],
  lines: CodeLine[],
  { context, contextLines }: Pick<DataConfig, 'context' | 'contextLines'>,
): (rank: number) => LineRange {
  if (context === 'block') {
    const blocks = enclosingBlocks(tokens, lines);
    return (rank) => blocks[rank];
  }
  const reach = { none: 0, lines: contextLines, function: Infinity, bag: Infinity }[context];
  return (rank) => [Math.max(0, rank - reach), Math.min(lines.length - 1, rank + reach)];
}
