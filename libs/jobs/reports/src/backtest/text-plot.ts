import type { Point } from '@faultline/metrics';

const [COLUMNS, ROWS] = [50, 10];

/** Curves from (0, 0) to (1, 1) with evenly spaced points, in characters. Where two meet, the earlier shows. */
export function textPlot(curves: { mark: string; points: Point[] }[]): string[] {
  const grid = Array.from({ length: ROWS + 1 }, () => new Array<string>(COLUMNS + 1).fill(' '));
  for (const { mark, points } of curves.toReversed()) {
    for (let column = 0; column <= COLUMNS; column++) {
      const [, y] = points[Math.round((column * (points.length - 1)) / COLUMNS)];
      grid[ROWS - Math.round(y * ROWS)][column] = mark;
    }
  }
  const labelOf = (row: number): string => (row % 2 === 0 ? `${100 - (100 * row) / ROWS}%` : '');
  const ticks = [0, 20, 40, 60, 80, 100].map((share) => `${share}%`.padEnd(COLUMNS / 5));
  return [
    ...grid.map((cells, row) => `${labelOf(row).padStart(4)} |${cells.join('').trimEnd()}`),
    `     +${'-'.repeat(COLUMNS + 1)}`,
    `      ${ticks.join('').trimEnd()}`,
  ];
}
