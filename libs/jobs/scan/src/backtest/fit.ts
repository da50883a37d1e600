import { Random } from '@faultline/random';
import { Matrix, solve } from 'ml-matrix';
import type { Outcome } from './figures';

/** A snapshot as numbers: `values` holds `width` signals for each line. */
export interface Sample extends Outcome {
  values: Float32Array;
  width: number;
}

export interface Fitted {
  bias: number;
  weights: number[];
  typical: number[];
}

interface Example {
  /** The signals less their means in the sample, and a 1. */
  inputs: number[];
  label: number;
  weight: number;
}

const CLEAN_LINES_PER_SAMPLE = 4000;
/** On weights of signals that are scaled to a deviation of 1, against a loss that sums to 1. */
const RIDGE = 0.003;
const NEWTON_STEPS = 8;

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const dot = (a: ArrayLike<number>, b: number[]): number =>
  b.reduce((total, value, at) => total + a[at] * value, 0);
const rowOf = ({ values, width }: Sample, line: number): Float32Array =>
  values.subarray(line * width, (line + 1) * width);

function meansOf({ values, width }: Sample): number[] {
  const means = new Array<number>(width).fill(0);
  for (let at = 0; at < values.length; at++) means[at % width] += (values[at] * width) / values.length;
  return means;
}

/**
 * Signals are centred in each sample, since only the order within a repository matters. The fixed lines weigh half
 * and the others half, and a fix of many lines counts for less than as many fixes.
 */
function examplesOf(sample: Sample): Example[] {
  const means = meansOf(sample);
  const inputsOf = (line: number): number[] => [
    ...means.map((mean, at) => rowOf(sample, line)[at] - mean),
    1,
  ];
  const total = sum(sample.fixes.map(({ lines }) => Math.sqrt(lines.length)));
  const fixed = sample.fixes.flatMap(({ lines }) =>
    lines.map((line) => ({
      inputs: inputsOf(line),
      label: 1,
      weight: 0.5 / Math.sqrt(lines.length) / total,
    })),
  );
  const isFixed = new Set(sample.fixes.flatMap(({ lines }) => lines));
  const clean = new Random(0)
    .shuffle([...sample.functionOf.keys()].filter((line) => !isFixed.has(line)))
    .slice(0, CLEAN_LINES_PER_SAMPLE);
  return [
    ...fixed,
    ...clean.map((line) => ({ inputs: inputsOf(line), label: 0, weight: 0.5 / clean.length })),
  ];
}

/** Minimises the weighted mean log loss plus ½ Σ penalty × coefficient², by Newton's method. */
export function logisticRegression(examples: Example[], penalties: number[]): number[] {
  const total = sum(examples.map(({ weight }) => weight));
  let coefficients = penalties.map(() => 0);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = penalties.map((penalty, at) => penalty * coefficients[at]);
    const hessian = Matrix.diag(penalties).to2DArray();
    for (const { inputs, label, weight } of examples) {
      const chance = 1 / (1 + Math.exp(-dot(inputs, coefficients)));
      for (let row = 0; row < inputs.length; row++) {
        const scaled = (weight / total) * inputs[row];
        gradient[row] += scaled * (chance - label);
        for (let column = 0; column < inputs.length; column++)
          hessian[row][column] += scaled * chance * (1 - chance) * inputs[column];
      }
    }
    const move = solve(new Matrix(hessian), Matrix.columnVector(gradient), true).to1DArray();
    coefficients = coefficients.map((value, at) => value - move[at]);
  }
  return coefficients;
}

export const liftsOf = (sample: Sample, { weights, typical }: Omit<Fitted, 'bias'>): Float64Array => {
  const base = dot(typical, weights);
  return Float64Array.from(sample.functionOf, (_, line) => dot(rowOf(sample, line), weights) - base);
};

/** Prepares the samples once, and fits on any choice of them. Each weighs the same. */
export function fitterOf(samples: Sample[]): (isUsed: (index: number) => boolean) => Fitted {
  const prepared = samples.map((sample) => ({
    sample,
    means: meansOf(sample),
    examples: examplesOf(sample),
  }));
  return (isUsed) => {
    const used = prepared.filter((_, index) => isUsed(index));
    const examples = used.flatMap((each) => each.examples);
    const typical = used[0].means.map((_, at) => sum(used.map(({ means }) => means[at])) / used.length);
    const variances = typical.map(
      (_, at) => sum(examples.map(({ inputs, weight }) => weight * inputs[at] ** 2)) / used.length,
    );
    const weights = logisticRegression(examples, [...variances.map((each) => RIDGE * each), 0]).slice(0, -1);
    // The bias makes the priorities of a sample add up to about the number of its fixed lines.
    const biases = used.map(({ sample }) => {
      const odds = liftsOf(sample, { weights, typical }).reduce((total, lift) => total + Math.exp(lift), 0);
      return Math.log(sum(sample.fixes.map(({ lines }) => lines.length)) / odds);
    });
    return { bias: sum(biases) / used.length, weights, typical };
  };
}
