import { Random } from '@faultline/random';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import reference from '../fixtures/reference.json';
import { assess, leadOf } from './assessment';
import { glanceScore, tokenCount } from './baselines';
import { auc, averagePrecision, bestThreshold, outcomeAt, rocCurve, weightedAuc } from './classification';
import { cleanBeforeFirstHit, effortAtRecall, hitWithin, recallAtEffort } from './ranking';
import { mean } from './statistics';

it.each(reference)('agrees with scikit-learn, case %#', (expected) => {
  const { precision, recall, f1, confusion } = outcomeAt(expected, 0.5);
  const close = (values: number[]) => values.map((value) => expect.closeTo(value, 12));
  expect([auc(expected), averagePrecision(expected), precision, recall, f1]).toEqual(
    close([expected.auc, expected.averagePrecision, ...expected.atHalf]),
  );
  expect(rocCurve(expected)).toEqual(expected.roc.map(close));
  expect([
    confusion.true_negatives,
    confusion.false_positives,
    confusion.false_negatives,
    confusion.true_positives,
  ]).toEqual(expected.confusion);
  expect(outcomeAt(expected, bestThreshold(expected)).f1).toBeCloseTo(expected.bestF1, 12);
});

const smallRankings = fc
  .array(fc.record({ score: fc.nat(2), label: fc.nat(1), weight: fc.integer({ min: 1, max: 3 }) }), {
    minLength: 2,
    maxLength: 6,
  })
  .filter((lines) => new Set(lines.map(({ label }) => label)).size === 2);
const columnsOf = (lines) => ({
  scores: lines.map(({ score }) => score),
  labels: lines.map(({ label }) => label),
});
const ordersOf = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) => ordersOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

it('weighs a line as if it were repeated', () => {
  fc.assert(
    fc.property(smallRankings, (lines) => {
      const weighted = weightedAuc(columnsOf(lines), [...lines.keys()])(lines.map(({ weight }) => weight));
      expect(weighted).toBeCloseTo(
        auc(columnsOf(lines.flatMap((line) => Array(line.weight).fill(line)))),
        12,
      );
    }),
    { seed: 4 },
  );
});

it('gives tied lines what they earn on average over every order', () => {
  fc.assert(
    fc.property(smallRankings, (lines) => {
      const orders = ordersOf(lines).map((order) =>
        order.toSorted((a, b) => b.score - a.score).map(({ label }) => label),
      );
      const buggy = orders[0].filter(Boolean).length;
      const onAverage = (figure) => expect.closeTo(mean(orders.map(figure)), 10);
      const ranking = columnsOf(lines);
      expect(hitWithin(ranking, 2)).toEqual(onAverage((order) => Number(order.slice(0, 2).includes(1))));
      expect(cleanBeforeFirstHit(ranking)).toEqual(onAverage((order) => order.indexOf(1)));
      expect(recallAtEffort(ranking, 2 / lines.length)).toEqual(
        onAverage((order) => (order[0] + order[1]) / buggy),
      );
      expect(effortAtRecall(ranking, 1)).toEqual(
        onAverage((order) => (order.lastIndexOf(1) + 1) / order.length),
      );
    }),
    { seed: 5, numRuns: 60 },
  );
});

describe('assess', () => {
  it("has an interval as wide as the Mann-Whitney statistic's, and pairs two rankers", () => {
    const random = new Random('interval');
    const each = [...Array(2000).keys()];
    const split = {
      labels: each.map((line) => line % 2),
      records: each,
      functions: each,
      projects: each.map(() => ''),
    };
    const assessed = assess(split, { lines: each.map(() => random.next()), fixes: [] });
    const [low, high] = assessed.assessment.intervals.auc;
    expect((high - low) / (2 * 1.96 * Math.sqrt(2001 / (12 * 1000 * 1000)))).toBeCloseTo(1, 0.7);
    expect(leadOf(assessed, assessed).auc).toEqual({ difference: 0, interval: [0, 0] });
  });

  it('averages within files and functions, and by project', () => {
    const split = {
      labels: [1, 0, 0, 0, 1, 0],
      records: [0, 0, 0, 1, 1, 2],
      functions: [0, 0, 1, 2, 2, 3],
      projects: ['a', 'b', 'b'],
    };
    const { assessment } = assess(split, {
      lines: [5, 1, 9, 2, 3, 7],
      fixes: [
        [2, 1],
        [1, 1],
      ],
    });
    expect(assessment).toMatchObject({
      auc: 0.5,
      file_auc: 0.75,
      function_auc: 1,
      file_top1: 0.5,
      fix_lowers_score: 0.75,
    });
    expect(assessment.by_project).toMatchObject([
      { project: 'a', records: 1, file_auc: 0.5 },
      { project: 'b', records: 2, file_auc: 1 },
    ]);
  });
});

it('computes the baselines', () => {
  expect(tokenCount('  x += f(a_b, 12);')).toBe(10);
  expect([glanceScore('x = f(g(a));'), glanceScore('return x;')]).toEqual([8, 1e6]);
});
