import { expect, it } from 'vitest';
import { Batcher } from './batcher';

function setUp(maxQueue = 100) {
  const batches: string[] = [];
  const batcher = new Batcher<string, number, number>({ maxBatch: 3, maxQueue }, async (runner, items) => {
    batches.push(`${runner}:${items}`);
    if (runner === 'broken') throw new Error('broken');
    return items.map((item) => item * 10);
  });
  return {
    batches,
    batcher,
    submit: (runner: string, items: number[], signal = new AbortController().signal) =>
      batcher.submit(runner, items, signal),
  };
}

it('joins waiting requests by runner, up to the batch size, and lets runners take turns', async () => {
  const { batches, submit } = setUp();
  const results = await Promise.all([
    submit('a', [1, 2]),
    submit('b', [3]),
    submit('a', [4]),
    submit('a', [5]),
  ]);
  expect(results).toEqual([[10, 20], [30], [40], [50]]);
  expect(batches).toEqual(['a:1,2,4', 'b:3', 'a:5']);
});

it('does no cancelled work, refuses overflow, and recovers from a failure', async () => {
  const { batches, batcher, submit } = setUp(3);
  const outcomes = await Promise.allSettled([
    submit('a', [1], AbortSignal.abort()),
    submit('broken', [2]),
    submit('a', [3]),
    submit('a', [4]),
  ]);
  expect(outcomes).toMatchObject([
    { reason: { name: 'AbortError' } },
    { reason: { message: 'broken' } },
    { value: [30] },
    { reason: { kind: 'busy' } },
  ]);
  expect([batches, batcher.load]).toEqual([['a:3', 'broken:2'], 0]);
});
