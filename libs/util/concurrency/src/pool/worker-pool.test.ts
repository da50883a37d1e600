import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installedPath } from '@faultline/installation';
import { temporaryFolder } from '@faultline/testing';
import { build } from 'esbuild';
import { afterEach, expect, it, vi } from 'vitest';
import { WorkerPool } from './worker-pool';

const path = join(temporaryFolder(), 'worker.mjs');
const contents = `import { serveTasks } from './serve-tasks';
  let loads = 0;
  const answer = (item, loaded) => {
    while (item === 'spin');
    if (item === 'crash') process.exit(1);
    if (item === 'throw') throw new Error('no');
    return item === 'pid' ? process.pid : item + (loaded ?? '');
  };
  async function run(items, loaded, report) {
    for (let step = 0; items[0] === 'count' || (items[0] === 'throw' && step < 2); step++) await report(step);
    return items.map((item) => answer(item, loaded));
  }
  serveTasks({ load: (value) => value + ++loads, run });`;
await build({
  stdin: { contents, resolveDir: import.meta.dirname },
  tsconfig: installedPath('tsconfig.base.json'),
  ...{ bundle: true, platform: 'node', format: 'esm', outfile: path },
});

let pool: WorkerPool<string, unknown>;
const poolOf = (options = {}) => (pool = new WorkerPool({ path, width: 1, ...options }));
afterEach(() => pool.stop());

it('answers small tasks while a large one runs, and ends its process when its caller leaves', async () => {
  poolOf();
  const [pid] = await pool.run(['pid'], { cost: 1 });
  const leaving = new AbortController();
  const endless = pool.run(['spin'], { cost: 1e9, signal: leaving.signal });
  await sleep(10);
  expect(await pool.run(['a', 'b'], { cost: 1 })).toEqual(['a', 'b']);
  leaving.abort();
  await expect(endless).rejects.toMatchObject({ kind: 'cancelled' });
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'), 20_000);
  expect(await pool.run(['c'], { cost: 1e9 })).toEqual(['c']);
});

it('lets callers take turns', async () => {
  poolOf();
  const order = [];
  await Promise.all(
    ['a1', 'a2', 'a3', 'b1'].map(async (name) =>
      order.push(...(await pool.run([name], { cost: 1, caller: name[0] }))),
    ),
  );
  expect(order).toEqual(['a1', 'b1', 'a2', 'a3']);
});

it.each(['throw', 'crash'])('joins waiting tasks, and fails only the one that would %s', async (bad) => {
  const onBatch = vi.fn();
  poolOf({ maxBatch: 8, onBatch });
  const outcomes = await Promise.allSettled(['a', bad, 'b'].map((item) => pool.run([item], { cost: 1 })));
  expect(outcomes).toMatchObject([{ value: ['a'] }, { status: 'rejected' }, { value: ['b'] }]);
  expect(onBatch.mock.calls.flat()).toEqual([3, 1, 1, 1]);
});

it('loads a resource once in a worker, until it is dropped', async () => {
  poolOf();
  const use = () => pool.run(['-'], { cost: 1, resource: { key: 'k', value: 'load' } });
  expect([await use(), await use()]).toEqual([['-load1'], ['-load1']]);
  pool.drop('k');
  expect(await use()).toEqual(['-load2']);
});

it('fails its tasks if no worker can start', async () => {
  await expect(poolOf({ path: `${path}.absent` }).run(['a'], { cost: 1 })).rejects.toThrow('a worker ended');
});

it('streams steps as they come, and keeps the worker when the caller leaves', async () => {
  const [pid] = await poolOf().run(['pid'], { cost: 1 });
  const steps = [];
  for await (const step of pool.stream('count', { cost: 1 })) if (steps.push(step) === 3) break;
  expect(steps).toEqual([0, 1, 2]);
  expect(await pool.run(['pid'], { cost: 1 })).toEqual([pid]);
});

it('gives the steps before a failure, and then the failure', async () => {
  const steps = [];
  const read = async () => {
    for await (const step of poolOf().stream('throw', { cost: 1 })) steps.push(step);
  };
  await expect(read()).rejects.toThrow('no');
  expect(steps).toEqual([0, 1]);
});
