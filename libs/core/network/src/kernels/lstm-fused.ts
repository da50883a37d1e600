import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp } from '../ops/custom-op';
import type { LstmWeights } from './kernel-set';
import { type Block, planBlocks } from './lstm-blocks';
import { gatherNative, runNativeTogether } from './native-op';

const FLAGS = { use_peephole: false };
/** Places among the outputs of BlockLSTMV2, and of BlockLSTMGradV2. */
const [HIDDEN, OUTPUTS] = [6, 7];
const [OF_INPUT, OF_KERNEL, OF_BIAS, GRADIENTS] = [0, 3, 7, 8];

const toBlock = (rows: Tensor, indexes: Int32Array, { steps, size }: Block): Tensor =>
  gatherNative(rows, tf.tensor2d(indexes, [steps, size], 'int32'));

const cellsOf = (blocks: Tensor[]): Tensor =>
  tf.concat(blocks.map((block) => tf.reshape(block, [-1, block.shape[2] ?? 1])));

const take = (cells: Tensor, indexes: Int32Array): Tensor =>
  gatherNative(cells, tf.tensor1d(indexes, 'int32'));

/** TensorFlow's BlockLSTMV2. Padding comes after a sequence's last step, so it cannot reach a real one. */
export function fusedBiLstm(x: Tensor2D, lengths: number[], directions: LstmWeights[]): Tensor2D {
  const units = directions[0].bias.size / 4;
  const { blocks, cellOfState } = planBlocks(lengths);
  const weights = directions.flatMap(({ kernel, bias }) => [kernel, bias]);
  const inputsOf = (
    { direction, steps, size }: Block,
    padded: Tensor,
    all: Tensor[],
  ): (Tensor | number)[] => {
    const [state, peephole] = [tf.fill([size, units], 0), tf.fill([units], 0)];
    const [kernel, bias] = all.slice(2 * direction);
    return [steps, padded, state, state, kernel, peephole, peephole, peephole, bias];
  };

  function backward(gradient: Tensor, kept: Tensor[]): Tensor[] {
    const ofStates = tf.concat([tf.reshape(gradient, [-1, units]), tf.fill([1, units], 0)]);
    const calls = blocks.map((block, index) => {
      const first = weights.length + index * (1 + OUTPUTS);
      const [padded, ...outputs] = kept.slice(first, first + 1 + OUTPUTS);
      const ofHidden = toBlock(ofStates, block.states, block);
      return [...inputsOf(block, padded, kept), ...outputs, tf.zerosLike(ofHidden), ofHidden];
    });
    const results = runNativeTogether('BlockLSTMGradV2', calls, GRADIENTS, FLAGS);
    const ofCells = cellsOf(results.map((result) => result[OF_INPUT]));
    const inDirection = (direction: number): Tensor =>
      take(
        ofCells,
        new Int32Array(x.shape[0]).map((_, row) => cellOfState[2 * row + direction]),
      );
    const ofWeights = [0, 1].flatMap((direction) => {
      const own = results.filter((_, index) => blocks[index].direction === direction);
      return [OF_KERNEL, OF_BIAS].map((place) => tf.addN(own.map((result) => result[place])));
    });
    return [tf.add(inDirection(0), inDirection(1)), ...ofWeights];
  }

  return customOp<Tensor2D>([x, ...weights], () => {
    const padded = blocks.map((block) => toBlock(x, block.inputRows, block));
    const calls = blocks.map((block, index) => inputsOf(block, padded[index], weights));
    const results = runNativeTogether('BlockLSTMV2', calls, OUTPUTS, FLAGS);
    const states = take(cellsOf(results.map((result) => result[HIDDEN])), cellOfState);
    return {
      value: tf.reshape(states, [-1, 2 * units]),
      keep: [...weights, ...results.flatMap((outputs, index) => [padded[index], ...outputs])],
      backward,
    };
  });
}
