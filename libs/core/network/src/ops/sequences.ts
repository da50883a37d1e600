/** Runs of rows that do not overlap. */
export interface Spans {
  starts: number[];
  lengths: number[];
}

/** Where each of a run of sequences starts, and after them where the last one ends. */
export function startsOf(lengths: number[]): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}

/** For each row, its span. Rows outside all spans are given to one more. */
export function ownersOf({ starts, lengths }: Spans, rows: number): Int32Array {
  const owners = new Int32Array(rows).fill(lengths.length);
  lengths.forEach((length, span) => owners.fill(span, starts[span], starts[span] + length));
  return owners;
}

/** For each time step, the row of each sequence that is still running, longest sequence first. */
export function scheduleOf(lengths: number[], backwards = false): number[][] {
  const starts = startsOf(lengths);
  const schedule: number[][] = [];
  for (const sequence of [...lengths.keys()].sort((a, b) => lengths[b] - lengths[a])) {
    for (let step = 0; step < lengths[sequence]; step++) {
      (schedule[step] ??= []).push(starts[sequence] + (backwards ? lengths[sequence] - 1 - step : step));
    }
  }
  return schedule;
}
