import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp, valuesOf } from './custom-op';
import { product } from './linear';
import type { LstmWeights } from './lstm';
import { startsOf } from './rows';

const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));
const tanh = (value: number): number => 2 / (1 + Math.exp(-2 * value)) - 1;

/** For each time step, the row of `x` of each sequence that is still running, longest sequence first. */
function scheduleOf(lengths: number[], backwards: boolean): number[][] {
  const starts = startsOf(lengths);
  const schedule: number[][] = [];
  for (const sequence of [...lengths.keys()].sort((a, b) => lengths[b] - lengths[a])) {
    for (let step = 0; step < lengths[sequence]; step++) {
      (schedule[step] ??= []).push(starts[sequence] + (backwards ? lengths[sequence] - 1 - step : step));
    }
  }
  return schedule;
}

function multiplyRows(values: Float32Array, rows: number[], matrix: Tensor): Float32Array {
  const [width] = matrix.shape;
  const packed = new Float32Array(rows.length * width);
  rows.forEach((row, index) => packed.set(values.subarray(row * width, (row + 1) * width), index * width));
  const left = tf.tensor2d(packed, [rows.length, width]);
  const result = tf.matMul(left, matrix);
  const products = valuesOf(result);
  tf.dispose([left, result]);
  return products;
}

interface States {
  units: number;
  schedule: number[][];
  /** The input's share of each gate before the forward pass, and the gate's activation after it. */
  gates: Float32Array;
  cells: Float32Array;
  hidden: Float32Array;
}

function runForward({ units, schedule, gates, cells, hidden }: States, recurrent: Tensor): void {
  schedule.forEach((rows, step) => {
    const previous = schedule[step - 1]?.slice(0, rows.length);
    const carried = previous
      ? multiplyRows(hidden, previous, recurrent)
      : new Float32Array(rows.length * 4 * units);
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
  });
}

/** The gradient of every gate's input, and the hidden state that each step was given. */
function runBackward(
  states: States,
  ofHidden: Float32Array,
  recurrentTransposed: Tensor,
): [Float32Array, Float32Array] {
  const { units, schedule, gates, cells, hidden } = states;
  const ofGates = new Float32Array(gates.length);
  const hiddenBefore = new Float32Array(hidden.length);
  const ofCells = new Float32Array(schedule[0].length * units);
  const carried = new Float32Array(ofCells.length);
  for (let step = schedule.length - 1; step >= 0; step--) {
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
    if (previous) carried.set(multiplyRows(ofGates, rows, recurrentTransposed));
  }
  return [ofGates, hiddenBefore];
}

/** The LSTM for back ends without a fused kernel: matrix products there, gates here, and no padding at all. */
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
    const states: States = {
      units,
      schedule: scheduleOf(lengths, backwards),
      gates: valuesOf(tf.fused.matMul({ a: x, b: ofInput, bias })),
      cells: new Float32Array(rows * units),
      hidden: new Float32Array(rows * units),
    };
    runForward(states, recurrent);
    return {
      value: tf.tensor2d(states.hidden, [rows, units]),
      keep: [x, ofInput, recurrent],
      backward(gradient, [input, inputKernel, recurrentKernel]) {
        const [gateValues, hiddenBefore] = runBackward(
          states,
          valuesOf(gradient),
          tf.transpose(recurrentKernel),
        );
        const ofGates = tf.tensor2d(gateValues, [rows, 4 * units]);
        const seen = tf.concat([input, tf.tensor2d(hiddenBefore, [rows, units])], 1);
        return [product(ofGates, inputKernel, false, true), product(seen, ofGates, true), tf.sum(ofGates, 0)];
      },
    };
  });
}
