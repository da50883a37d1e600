import { Failure, kindOf } from '@faultline/errors';
import type { Storage } from '../storage';
import { checkName } from '../store/catalog';
import { isOver, JobBoard, SHARED_QUEUE } from './job-board';

/** With those that are damaged or were never finished, so that they can be removed. */
export async function storedJobIds({ store }: Storage): Promise<string[]> {
  return [...new Set((await store.list('jobs')).map((key) => key.split('/')[1]))];
}

/** Deletes a job's record and its snapshot, unless a trainer is at work on it. Its model stays. */
export async function removeJob(storage: Storage, id: string, leaseMs: number): Promise<void> {
  const { store } = storage;
  const folder = `jobs/${checkName('job', id)}`;
  const job = await new JobBoard(storage, SHARED_QUEUE, leaseMs)
    .find(id)
    .catch((error: unknown) => (kindOf(error) === 'corrupt' ? undefined : Promise.reject(error)));
  if (job && !isOver(job.turn)) {
    const board = new JobBoard(storage, job.turn.queue, leaseMs);
    // Cancelling takes the next turn, so that no trainer can start on it meanwhile.
    if (!board.isWaiting(job.turn) || !isOver((await board.cancel(id)).turn))
      throw new Failure('conflict', `job ${id} is still running: cancel it first`);
  }
  const keys = await store.list(folder);
  if (keys.length === 0) throw new Failure('not-found', `there is no job ${id}`);
  for (const key of new Set([`${folder}/spec.json`, `queues/${SHARED_QUEUE}/${id}`, ...keys]))
    await store.delete(key);
}
