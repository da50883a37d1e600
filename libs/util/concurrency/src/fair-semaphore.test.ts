import { setImmediate as pause } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { FairSemaphore } from './fair-semaphore';

it('starts a new caller before a busy one, and forgets one that left', async () => {
  const [slots, leaving, running] = [new FairSemaphore(2), new AbortController(), new Map()];
  const take = (name, signal = new AbortController().signal) =>
    slots.run(name[0], signal, () => new Promise((finish) => running.set(name, finish)));
  for (const name of ['a1', 'a2', 'a3']) void take(name);
  const left = take('c1', leaving.signal);
  void take('b1');
  leaving.abort();
  await expect(left).rejects.toThrow('aborted');
  running.get('a1')();
  await pause();
  expect([...running.keys()]).toEqual(['a1', 'a2', 'b1']);
});
