import { readSettings, resolveConfig } from '@faultline/config';
import { JobNotice } from '@faultline/proto';
import { temporaryFolder } from '@faultline/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { connectStorage } from '../storage';
import { JobBoard, SHARED_QUEUE } from './job-board';

const LEASE_MS = 60_000;
const outliveLease = () => vi.setSystemTime(Date.now() + 2 * LEASE_MS);
afterEach(() => vi.useRealTimers());

async function boardWithJob() {
  const storage = await connectStorage(readSettings({ home: temporaryFolder() }));
  const board = new JobBoard(storage, SHARED_QUEUE, LEASE_MS);
  const { spec } = await board.submit({ name: 'm', dataset: 'd@1', config: resolveConfig('baseline') });
  const notice = Buffer.from(JobNotice.encode({ formatVersion: 1, jobId: spec.id }).finish());
  return { storage, board, id: spec.id, claim: () => board.claim(notice) };
}

it('gives a job to exactly one of the trainers that ask at once', async () => {
  const { claim } = await boardWithJob();
  const claims = await Promise.all(Array.from({ length: 6 }, claim));
  expect(claims.filter(Boolean)).toMatchObject([{ turn: { state: 'running', attempts: 1 } }]);
});

it('hands on the job of a silent trainer, whose late words then change nothing', async () => {
  const { board, id, claim, storage } = await boardWithJob();
  const first = await claim();
  const append = vi.spyOn(storage.log, 'append');
  await board.offerStranded();
  expect([await claim(), append.mock.calls.length]).toEqual([undefined, 0]);
  outliveLease();
  await board.offerStranded();
  expect(append).toHaveBeenCalledOnce();
  expect((await claim()).turn).toMatchObject({ attempts: 2, abandoned: 1 });
  expect(await board.interruptionOf(first)).toBe('replaced');
  await board.save({ ...first, turn: { ...first.turn, state: 'failed' } });
  expect((await board.get(id)).turn.state).toBe('running');
});

it('gives up on a job that keeps killing its trainers, until it is resumed', async () => {
  const { board, id, claim } = await boardWithJob();
  let claims = 0;
  for (; await claim(); claims++) outliveLease();
  expect([claims, (await board.get(id)).turn.state]).toEqual([5, 'failed']);
  await board.resume(id);
  expect((await claim()).turn).toMatchObject({ state: 'running', abandoned: 0 });
});

it('cancels a waiting job at once, and a running one through its trainer', async () => {
  const { board, id, claim } = await boardWithJob();
  expect((await board.cancel(id)).turn.state).toBe('cancelled');
  expect(await claim()).toBeUndefined();
  await board.resume(id);
  const running = await claim();
  await expect(board.resume(id)).rejects.toThrow('still running');
  expect(await board.interruptionOf(running)).toBeUndefined();
  await board.cancel(id);
  expect(await board.interruptionOf(running)).toBe('cancelled');
});
