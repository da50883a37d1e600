import type { Mark } from '@faultline/findings';

/** A line cut into its marked tokens and the text between them. */
export function piecesOf(line: string, marks: Mark[] = []): { text: string; isMarked: boolean }[] {
  const edges = [0, ...marks.flatMap(({ startColumn, endColumn }) => [startColumn, endColumn]), line.length];
  return edges
    .slice(1)
    .map((end, index) => ({ text: line.slice(edges[index], end), isMarked: index % 2 === 1 }));
}
