import { resolveConfig } from '@faultline/config';
import { encodeInstance } from '@faultline/encoding';
import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { EpochPlanner } from './batches';
import { rateAt } from './schedule';
import { learnEmbeddings } from './skip-gram';

const shape = { vocabularySize: 44, channels: 1, lineFeatures: 0, firstWordId: 4 };

function sourceOf(rows: { ids: number[]; label: number }[]) {
  const all = rows.map(({ ids, label }) =>
    encodeInstance({
      labelledLines: 1,
      cleanSegments: 1,
      segments: [
        {
          tokenIds: Uint16Array.from(ids),
          lineLengths: [ids.length],
          lineFeatures: new Float32Array(),
          labels: [label],
          origin: 0,
        },
      ],
    }),
  );
  return { length: all.length, sizeOf: (index) => all[index].length, read: (index) => all[index] };
}

const growing = sourceOf(
  Array.from({ length: 40 }, (_, index) => ({
    ids: Array(index + 1).fill(4),
    label: Number(index % 4 === 0),
  })),
);
const epochOf = (overrides: object, epoch: number) =>
  new EpochPlanner(growing, resolveConfig('baseline', { batchSize: 4, ...overrides }))
    .batchesOf(epoch, new Random(epoch))
    .flat();

it('samples other clean rows each epoch, and keeps every buggy one', () => {
  const [first, second] = [0, 1].map((epoch) => epochOf({ cleanShare: 1 / 3 }, epoch));
  expect([first.length, first.filter((index) => index % 4 === 0).length]).toEqual([20, 10]);
  expect(first.toSorted()).not.toEqual(second.toSorted());
});

it('goes from short to long while the curriculum lasts', () => {
  expect(epochOf({ curriculum: 1 }, 0)).toEqual([...Array(40).keys()]);
  expect(epochOf({ curriculum: 1 }, 1)).not.toEqual([...Array(40).keys()]);
});

it('warms up and decays', () => {
  const ratesOf = (schedule: string) =>
    [0, 0.2, 0.4, 1].map((done) =>
      rateAt(done, resolveConfig('baseline', { learningRate: 1, warmup: 0.2, schedule })),
    );
  expect(ratesOf('linear')).toEqual([0.04, 1, 0.75, 0].map((rate) => expect.closeTo(rate)));
  expect(ratesOf('cosine')).toEqual([0.04, 1, 0.854, 0].map((rate) => expect.closeTo(rate)));
});

it('gives words that share contexts similar embeddings', () => {
  const random = new Random(0);
  const topics = Array.from({ length: 3000 }, (_, index) => ({
    ids: Array.from({ length: 30 }, () => 4 + 20 * (index % 2) + random.below(20)),
    label: 0,
  }));
  const table = Float32Array.from({ length: 44 * 8 }, () => 0.1 * random.next() - 0.05);
  learnEmbeddings(table, sourceOf(topics), shape, random);
  const distance = (a: number, b: number) =>
    Math.hypot(...table.slice(8 * a, 8 * a + 8).map((value, column) => value - table[8 * b + column]));
  expect(distance(4, 24)).toBeGreaterThan(2 * Math.max(distance(4, 5), distance(24, 25)));
});
