import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from './random';

const drawsOf = (random: Random, count: number) => Array.from({ length: count }, () => random.below(10));

it('repeats for one seed, and differs for another', () => {
  expect(drawsOf(new Random(1, 'a'), 20)).toEqual(drawsOf(new Random(1, 'a'), 20));
  expect(drawsOf(new Random(1, 'a'), 20)).not.toEqual(drawsOf(new Random(1, 'b'), 20));
});

it('is even: chi-squared stays under its 99th percentile for nine degrees of freedom', () => {
  const counts = new Array(10).fill(0);
  for (const draw of drawsOf(new Random(0), 10_000)) counts[draw]++;
  expect(counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(21.67);
});

it('shuffles without loss, and samples exactly as many as asked, in order', () => {
  const property = fc.property(fc.nat(30), fc.nat(40), (length, count) => {
    const [items, random] = [Array.from({ length }, (_, index) => index), new Random(length, count)];
    expect(random.shuffle([...items]).sort((a, b) => a - b)).toEqual(items);
    const sample = random.sample(items, count);
    expect(sample).toHaveLength(Math.min(length, count));
    expect(sample).toEqual(items.filter((item) => sample.includes(item)));
  });
  fc.assert(property, { seed: 1 });
});
