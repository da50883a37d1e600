import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp } from '../ops/custom-op';
import { scheduleOf } from '../ops/sequences';
import { floatsOf, matrixOf } from './heap';
import type { LstmWeights } from './kernel-set';
import { product } from './product';

const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));
const tanh = (value: number): number => 2 / (1 + Math.exp(-2 * value)) - 1;

/** Some rows of `x`, times a matrix. */
function multiplyRows(x: Tensor, rows: number[], matrix: Tensor): Tensor {
  const [width] = matrix.shape;
  return tf.tidy(() => {
    const left = matrixOf(rows.length, width);
    const [values, packed] = [floatsOf(x), floatsOf(left)];
    rows.forEach((row, index) => packed.set(values.subarray(row * width, (row + 1) * width), index * width));
    return tf.matMul(left, matrix);
  });
}

/** `gates` holds the input's share of each gate before the forward pass, and the gate's activation after it. */
type States = [gates: Tensor, cells: Tensor, hidden: Tensor];

function runForward(schedule: number[][], states: States, recurrent: Tensor): void {
  const [units] = recurrent.shape;
  schedule.forEach((rows, step) => {
    const previous = schedule[step - 1]?.slice(0, rows.length);
    const fromBefore = previous
      ? multiplyRows(states[2], previous, recurrent)
      : matrixOf(rows.length, 4 * units);
    const [gates, cells, hidden, carried] = [...states, fromBefore].map(floatsOf);
    for (let index = 0; index < rows.length; index++) {
      for (let unit = 0; unit < units; unit++) {
        const gate = rows[index] * 4 * units + unit;
        const carry = index * 4 * units + unit;
        const input = (gates[gate] = sigmoid(gates[gate] + carried[carry]));
        const forget = (gates[gate + units] = sigmoid(gates[gate + units] + carried[carry + units]));
        const candidate = (gates[gate + 2 * units] = tanh(
          gates[gate + 2 * units] + carried[carry + 2 * units],
        ));
        const output = (gates[gate + 3 * units] = sigmoid(
          gates[gate + 3 * units] + carried[carry + 3 * units],
        ));
        const cell = input * candidate + (previous ? forget * cells[previous[index] * units + unit] : 0);
        cells[rows[index] * units + unit] = cell;
        hidden[rows[index] * units + unit] = output * tanh(cell);
      }
    }
    fromBefore.dispose();
  });
}

/** The gradient of every gate's input, and the hidden state that each step was given. */
function runBackward(
  schedule: number[][],
  states: Tensor[],
  ofStates: Tensor,
  recurrentTransposed: Tensor,
): Tensor[] {
  const [size, units] = ofStates.shape;
  const results = [matrixOf(size, 4 * units), matrixOf(size, units)];
  const ofCells = new Float32Array(schedule[0].length * units);
  const carried = new Float32Array(ofCells.length);
  for (let step = schedule.length - 1; step >= 0; step--) {
    const [gates, cells, hidden, ofHidden, ofGates, hiddenBefore] = [...states, ofStates, ...results].map(
      floatsOf,
    );
    const rows = schedule[step];
    const previous = schedule[step - 1] as number[] | undefined;
    for (let index = 0; index < rows.length; index++) {
      for (let unit = 0; unit < units; unit++) {
        const here = rows[index] * units + unit;
        const gate = rows[index] * 4 * units + unit;
        const slot = index * units + unit;
        const input = gates[gate];
        const forget = gates[gate + units];
        const candidate = gates[gate + 2 * units];
        const output = gates[gate + 3 * units];
        const squashed = tanh(cells[here]);
        const ofOutput = ofHidden[here] + carried[slot];
        const ofCell = ofCells[slot] + ofOutput * output * (1 - squashed * squashed);
        ofGates[gate] = ofCell * candidate * input * (1 - input);
        ofGates[gate + 2 * units] = ofCell * input * (1 - candidate * candidate);
        ofGates[gate + 3 * units] = ofOutput * squashed * output * (1 - output);
        ofCells[slot] = ofCell * forget;
        if (!previous) continue;
        ofGates[gate + units] = ofCell * cells[previous[index] * units + unit] * forget * (1 - forget);
        hiddenBefore[here] = hidden[previous[index] * units + unit];
      }
    }
    if (previous) tf.tidy(() => carried.set(floatsOf(multiplyRows(results[0], rows, recurrentTransposed))));
  }
  return results;
}

/** WebAssembly's LSTM: its own matrix products, gates that work in place on its heap, and no padding at all. */
export function packedLstm(
  x: Tensor2D,
  lengths: number[],
  { kernel, bias }: LstmWeights,
  backwards: boolean,
): Tensor2D {
  const [rows, width] = x.shape;
  const units = bias.size / 4;
  return customOp([x, kernel, bias], () => {
    const [ofInput, recurrent] = tf.split(kernel, [width, units]);
    const schedule = scheduleOf(lengths, backwards);
    const states: States = [
      tf.fused.matMul({ a: x, b: ofInput, bias }),
      matrixOf(rows, units),
      matrixOf(rows, units),
    ];
    runForward(schedule, states, recurrent);
    return {
      value: states[2] as Tensor2D,
      keep: [x, ofInput, recurrent, ...states],
      backward(gradient, [input, inputKernel, recurrentKernel, ...kept]) {
        const [ofGates, hiddenBefore] = runBackward(schedule, kept, gradient, tf.transpose(recurrentKernel));
        const seen = tf.concat([input, hiddenBefore], 1);
        return [product(ofGates, inputKernel, false, true), product(seen, ofGates, true), tf.sum(ofGates, 0)];
      },
    };
  });
}
