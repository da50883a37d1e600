import fc from 'fast-check';
import { expect, it } from 'vitest';
import { passAtK, shareWithin } from './tries';

it('counts the answers that come early enough', () => {
  const places = [0, 4, 5, -1];
  expect([1, 5, 50].map((depth) => shareWithin(places, depth))).toEqual([0.25, 0.5, 0.75]);
});

it('gives the share of all draws of k that hold a passing sample', () => {
  const outcomes = fc.array(fc.boolean(), { maxLength: 8 });
  fc.assert(
    fc.property(outcomes, fc.integer({ min: 1, max: 10 }), (passes, k) => {
      const subsets = Array.from({ length: 2 ** passes.length }, (_, mask) =>
        passes.filter((_, index) => mask & (1 << index)),
      );
      const draws = subsets.filter(({ length }) => length === Math.min(k, passes.length));
      const share = draws.filter((draw) => draw.includes(true)).length / draws.length;
      expect(passAtK(passes.length, passes.filter(Boolean).length, k)).toBeCloseTo(share, 12);
    }),
    { seed: 1 },
  );
});

it('stays exact where the binomial coefficients would overflow', () => {
  expect(passAtK(5000, 1, 2500)).toBeCloseTo(0.5, 10);
});
