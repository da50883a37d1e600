import { dot, softmax } from '../ranking/rank';

/** One bug: the signals of each suspect line, and which of them are faulty. */
export interface Case {
  rows: number[][];
  faulty: number[];
}

/** On the weights of signals that are scaled to a deviation of 1, against the summed loss. */
const RIDGE = 1;
const STEPS = 200;
const RATE = 0.1;

function deviationsOf(cases: Case[]): number[] {
  const meanOf = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
  return cases[0].rows[0].map((_, signal) => {
    const variances = cases.map(
      ({ rows }) => meanOf(rows.map((row) => row[signal] ** 2)) - meanOf(rows.map((row) => row[signal])) ** 2,
    );
    return Math.max(0.1, Math.sqrt(Math.max(0, meanOf(variances))));
  });
}

/** Of minus the logarithm of the faulty lines' share of the suspicion. */
export function gradientOf({ rows, faulty }: Case, weights: number[]): number[] {
  const scores = rows.map((row) => dot(row, weights));
  const shares = softmax(scores);
  softmax(faulty.map((line) => scores[line])).forEach((share, index) => (shares[faulty[index]] -= share));
  return weights.map((_, signal) => rows.reduce((sum, row, line) => sum + shares[line] * row[signal], 0));
}

/** The weights under which faulty lines get the most suspicion, found by Adam. A case without any teaches nothing. */
export function fitWeights(all: Case[]): number[] {
  const cases = all.filter(({ faulty }) => faulty.length > 0);
  const deviations = deviationsOf(cases);
  const [weights, means, squares] = [0, 0, 0].map(() => deviations.map(() => 0));
  for (let step = 1; step <= STEPS; step++) {
    const gradients = cases.map((each) => gradientOf(each, weights));
    deviations.forEach((deviation, signal) => {
      const gradient = gradients.reduce(
        (sum, each) => sum + each[signal],
        RIDGE * weights[signal] * deviation ** 2,
      );
      means[signal] += 0.2 * (gradient - means[signal]);
      squares[signal] += 0.01 * (gradient ** 2 - squares[signal]);
      const move =
        means[signal] / (1 - 0.8 ** step) / (Math.sqrt(squares[signal] / (1 - 0.99 ** step)) + 1e-9);
      weights[signal] -= (RATE * (1 - step / STEPS) * move) / deviation;
    });
  }
  return weights;
}
