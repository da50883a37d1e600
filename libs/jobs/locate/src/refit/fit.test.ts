import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { dot, softmax } from '../ranking/rank';
import { figuresOf } from './figures';
import { fitWeights, gradientOf } from './fit';

const random = new Random(3);
const rowsOf = (count: number) =>
  Array.from({ length: count }, () => [0, 0, 0].map(() => 4 * random.next() - 2));

it('has the gradient that finite differences give', () => {
  const each = { rows: rowsOf(12), faulty: [2, 7] };
  const loss = (weights: number[]) => {
    const powers = each.rows.map((row) => Math.exp(dot(row, weights)));
    return -Math.log((powers[2] + powers[7]) / powers.reduce((a, b) => a + b));
  };
  const weights = [0.3, -1, 0.5];
  gradientOf(each, weights).forEach((slope, at) =>
    expect(slope).toBeCloseTo((loss(weights.with(at, weights[at] + 1e-6)) - loss(weights)) / 1e-6, 4),
  );
});

it('finds the weights that faults were drawn by', () => {
  const truth = [1.5, 0, -1];
  const cases = Array.from({ length: 300 }, () => {
    const rows = rowsOf(10);
    let left = random.next();
    return {
      rows,
      faulty: [softmax(rows.map((row) => dot(row, truth))).findIndex((share) => (left -= share) < 0)],
    };
  });
  fitWeights(cases).forEach((weight, at) => expect(Math.abs(weight - truth[at])).toBeLessThan(0.25));
});

it('counts a fault that no test ran as a miss, and sums lines into functions', () => {
  const functions = ['a', 'b', 'b'].map((key) => ({ key, isFaulty: key === 'b' }));
  const found = { rows: [[4], [3], [2]], faulty: [2], functions };
  const missed = { rows: [[1]], faulty: [], functions: [{ key: 'a', isFaulty: false }] };
  expect(
    figuresOf(
      [found, missed],
      ({ rows }) => rows.flat(),
      (a, b) => a + b,
    ),
  ).toEqual({
    line_top_1: 0,
    line_top_5: 0.5,
    line_top_10: 0.5,
    function_top_1: 0.5,
    function_top_5: 0.5,
  });
});
