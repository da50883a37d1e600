import { setImmediate as pause } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Admission } from './admission';

it('refuses the caller that filled the queue, and not the first record of another', () => {
  const admission = new Admission(3);
  admission.take('heavy', 3);
  expect(() => admission.take('heavy', 1)).toThrow('the queue is full (3 of 3 records)');
  expect(() => admission.take('other', 2)).toThrow('the queue is full');
  admission.take('other', 1);
  expect(admission.load).toBe(4);
});

it('lets a stream wait for room, or leave', async () => {
  const [admission, leaving] = [new Admission(1), new AbortController()];
  const release = admission.take('stream', 1);
  const [first, second] = [0, 1].map(() => admission.wait('stream', leaving.signal));
  expect(await Promise.race([first, pause('waiting')])).toBe('waiting');
  release();
  release();
  await first;
  leaving.abort();
  await expect(second).rejects.toThrow('aborted');
  expect(admission.load).toBe(1);
});
