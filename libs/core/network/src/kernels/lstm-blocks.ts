import { startsOf } from '../ops/sequences';

/** One time step of the kernel costs about as much as this many more rows in it. */
const STEP_COST_IN_ROWS = 6;

/** Sequences of similar length in one direction, padded on the right, time-major. */
export interface Block {
  direction: number;
  steps: number;
  size: number;
  /** For each cell, its row of the input. Padding may read any row, as nothing real comes after it. */
  inputRows: Int32Array;
  /** For each cell, its state: 2 × row + direction. Padding points one past the last. */
  states: Int32Array;
}

function groupByLength(lengths: number[]): number[][] {
  const groups: number[][] = [];
  [...lengths.keys()]
    .sort((a, b) => lengths[b] - lengths[a])
    .forEach((sequence, rank) => {
      const group = groups.at(-1);
      const paddingSaved = group
        ? (lengths[group[0]] - lengths[sequence]) * (lengths.length - rank)
        : Infinity;
      if (
        group &&
        (paddingSaved < STEP_COST_IN_ROWS * lengths[sequence] || 2 * lengths[sequence] > lengths[group[0]])
      ) {
        group.push(sequence);
      } else groups.push([sequence]);
    });
  return groups;
}

/** `cellOfState` counts the cells of all blocks, one block after another. */
export function planBlocks(lengths: number[]): { blocks: Block[]; cellOfState: Int32Array } {
  const starts = startsOf(lengths);
  const cellOfState = new Int32Array(2 * starts[lengths.length]);
  let cellsBefore = 0;
  const blocks = groupByLength(lengths).flatMap((group) =>
    [0, 1].map((direction) => {
      const [steps, size] = [lengths[group[0]], group.length];
      const inputRows = new Int32Array(steps * size);
      const states = new Int32Array(steps * size).fill(cellOfState.length);
      group.forEach((sequence, column) => {
        for (let step = 0; step < lengths[sequence]; step++) {
          const row = starts[sequence] + (direction === 1 ? lengths[sequence] - 1 - step : step);
          const cell = step * size + column;
          inputRows[cell] = row;
          states[cell] = 2 * row + direction;
          cellOfState[states[cell]] = cellsBefore + cell;
        }
      });
      cellsBefore += states.length;
      return { direction, steps, size, inputRows, states };
    }),
  );
  return { blocks, cellOfState };
}
