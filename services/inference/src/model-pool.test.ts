import { Failure } from '@faultline/errors';
import { createLogger } from '@faultline/rpc';
import { expect, it } from 'vitest';
import { ModelPool } from './model-pool';

function setUp() {
  const events: string[] = [];
  const newest = { a: 'a@1' };
  const failures = new Map();
  const source = {
    async resolve(reference: string) {
      if (failures.has(reference)) throw new Failure(failures.get(reference), reference);
      return newest[reference] ?? reference;
    },
    async load(version: string) {
      if (version === 'a@corrupt') throw new Error('corrupt');
      events.push(`load ${version}`);
      return { version, dispose: () => events.push(`free ${version}`) };
    },
  };
  const pool = new ModelPool(source, 2, createLogger('silent'));
  return {
    events,
    newest,
    failures,
    pool,
    versionOf: (reference: string) => pool.use(reference, async ({ version }) => version),
  };
}

it('frees the old version only after the new one is loaded and its last request is done', async () => {
  const { events, newest, pool, versionOf } = setUp();
  await pool.use('a', async () => {
    newest.a = 'a@2';
    await pool.refresh();
    expect([await versionOf('a'), events]).toEqual(['a@2', ['load a@1', 'load a@2']]);
  });
  await versionOf('a');
  expect(events.at(-1)).toBe('free a@1');
});

it('keeps serving when the new version cannot be loaded', async () => {
  const { newest, pool, versionOf } = setUp();
  await versionOf('a');
  newest.a = 'a@corrupt';
  await pool.refresh();
  expect([await versionOf('a'), pool.loaded]).toEqual(['a@1', 1]);
});

it.each(['a', 'a@1'])('stops serving %s once it is gone, and not for an outage', async (reference) => {
  const { events, failures, pool, versionOf } = setUp();
  await versionOf(reference);
  failures.set(reference, 'unavailable');
  await pool.refresh();
  expect(await versionOf(reference)).toBe('a@1');
  failures.set(reference, 'not-found');
  await pool.refresh();
  await expect(versionOf(reference)).rejects.toMatchObject({ kind: 'not-found' });
  expect(events).toEqual(['load a@1', 'free a@1']);
});

it('drops the model that was used least lately', async () => {
  const { events, versionOf } = setUp();
  for (const reference of ['a', 'b@1', 'a', 'c@1', 'a']) await versionOf(reference);
  expect(events).toEqual(['load a@1', 'load b@1', 'load c@1', 'free b@1']);
});
