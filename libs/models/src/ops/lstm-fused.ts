import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp } from './custom-op';
import type { LstmInput } from './lstm';
import { runNative } from './native-op';
import { startsOf } from './rows';

const FLAGS = { use_peephole: false };
const KEPT_PER_BLOCK = 8;
/** One time step of the kernel costs about as much as this many more rows in it. */
const STEP_COST_IN_ROWS = 6;

/** Sequences of similar length, padded on the right, time-major. */
interface Block {
  steps: number;
  size: number;
  /** For each cell, its row of `x`. Padding points one past the last row. */
  rows: Int32Array;
}

function planBlocks(lengths: number[], backwards: boolean): { blocks: Block[]; cellOfRow: Int32Array } {
  const starts = startsOf(lengths);
  const total = starts[lengths.length];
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
  const cellOfRow = new Int32Array(total);
  let cellsBefore = 0;
  const blocks = groups.map((group) => {
    const [steps, size] = [lengths[group[0]], group.length];
    const rows = new Int32Array(steps * size).fill(total);
    group.forEach((sequence, column) => {
      for (let step = 0; step < lengths[sequence]; step++) {
        const row = starts[sequence] + (backwards ? lengths[sequence] - 1 - step : step);
        rows[step * size + column] = row;
        cellOfRow[row] = cellsBefore + step * size + column;
      }
    });
    cellsBefore += rows.length;
    return { steps, size, rows };
  });
  return { blocks, cellOfRow };
}

function toBlocks(flat: Tensor2D, blocks: Block[]): Tensor[] {
  const withPadding = tf.concat([flat, tf.zeros([1, flat.shape[1]])]);
  return blocks.map(({ steps, size, rows }) =>
    tf.gather(withPadding, tf.tensor2d(rows, [steps, size], 'int32')),
  );
}

function fromBlocks(padded: Tensor[], cellOfRow: Int32Array): Tensor2D {
  const cells = tf.concat(padded.map((block) => tf.reshape(block, [-1, block.shape[2] ?? 1])));
  return tf.gather(cells, tf.tensor1d(cellOfRow, 'int32')) as Tensor2D;
}

/** TensorFlow's BlockLSTMV2. Padding comes after a sequence's last step, so it cannot reach a real one. */
export function fusedLstm({ x, lengths, backwards, kernel, bias }: LstmInput): Tensor2D {
  const units = bias.size / 4;
  const { blocks, cellOfRow } = planBlocks(lengths, backwards);
  const inputsOf = (
    { steps, size }: Block,
    padded: Tensor,
    weights: Tensor,
    offsets: Tensor,
  ): (Tensor | number)[] => {
    const [state, peephole] = [tf.zeros([size, units]), tf.zeros([units])];
    return [steps, padded, state, state, weights, peephole, peephole, peephole, offsets];
  };
  return customOp([x, kernel, bias], () => {
    const runs = toBlocks(x, blocks).map((padded, index) => [
      padded,
      ...runNative('BlockLSTMV2', inputsOf(blocks[index], padded, kernel, bias), 7, FLAGS),
    ]);
    return {
      value: fromBlocks(
        runs.map((run) => run[7]),
        cellOfRow,
      ),
      keep: [kernel, bias, ...runs.flat()],
      backward(gradient, [weights, offsets, ...kept]) {
        const gradients = toBlocks(gradient, blocks).map((ofHidden, index) => {
          const [padded, ...outputs] = kept.slice(index * KEPT_PER_BLOCK, (index + 1) * KEPT_PER_BLOCK);
          const inputs = [
            ...inputsOf(blocks[index], padded, weights, offsets),
            ...outputs,
            tf.zerosLike(ofHidden),
            ofHidden,
          ];
          return runNative('BlockLSTMGradV2', inputs, 8, FLAGS);
        });
        const part = (output: number): Tensor[] => gradients.map((outputs) => outputs[output]);
        return [fromBlocks(part(0), cellOfRow), tf.addN(part(3)), tf.addN(part(7))];
      },
    };
  });
}
