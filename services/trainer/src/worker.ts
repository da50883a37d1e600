import { setTimeout as sleep } from 'node:timers/promises';
import { kindOf, messageOf } from '@faultline/errors';
import type { ServiceContext } from '@faultline/rpc';
import type { JobBoard, JobRecord, Turn } from '@faultline/storage';
import { runJob } from './run-job';

const HEARTBEAT_MS = 500;
const RETRY_MS = 2000;

/** Takes jobs from the queue, one at a time, until it is stopped. */
export class Worker {
  private readonly stopping = new AbortController();
  private readonly finished: Promise<void>;

  constructor(
    private readonly board: JobBoard,
    private readonly context: ServiceContext,
  ) {
    this.finished = this.work();
  }

  /** A job under way is saved and put back in the queue. */
  stop(): Promise<void> {
    this.stopping.abort();
    return this.finished;
  }

  private async work(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      try {
        const job = await this.nextJob();
        if (job) await this.hold(job);
      } catch (error) {
        this.warn('cannot take or finish a job', error);
        await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  private async nextJob(): Promise<JobRecord | undefined> {
    const { board, context } = this;
    const claim = (message: Buffer): Promise<JobRecord | undefined> =>
      board.claim(message).catch((error: unknown) => {
        if (kindOf(error) === 'unavailable') throw error;
        return void this.warn('passing over a job notice that cannot be used', error);
      });
    const sweeper = setInterval(
      () =>
        void board
          .offerStranded()
          .catch((error: unknown) => this.warn('cannot look for stranded jobs', error)),
      (context.settings.leaseSeconds * 1000) / 2,
    );
    try {
      await context.storage.log.createTopic(board.queue);
      return await context.storage.log.take(board.queue, claim, this.stopping.signal);
    } finally {
      clearInterval(sweeper);
    }
  }

  private async hold(job: JobRecord): Promise<void> {
    const { board, context } = this;
    const { spec, turn } = job;
    const interrupted = new AbortController();
    const interrupt = (): void => interrupted.abort('stopping');
    this.stopping.signal.addEventListener('abort', interrupt);
    if (this.stopping.signal.aborted) interrupt();

    let isDone = false;
    let unsaved: Buffer | undefined;
    const saveSnapshot = async (): Promise<void> => {
      const snapshot = unsaved;
      if (snapshot) await board.writeSnapshot(spec.id, snapshot);
      if (unsaved === snapshot) unsaved = undefined;
    };
    // An outage here is no reason to stop training: the next round tries again.
    const repeat = async (what: string, task: () => Promise<void>): Promise<void> => {
      for (; !isDone; await sleep(HEARTBEAT_MS))
        await task().catch((error: unknown) => this.warn(`cannot ${what}`, error));
    };
    const upkeep = [
      repeat('save a snapshot', saveSnapshot),
      repeat('send a heartbeat', async () => {
        const reason = await board.interruptionOf(job);
        if (reason) interrupted.abort(reason);
        await board.save(job);
      }),
    ];

    let outcome: Partial<Turn>;
    try {
      const snapshot = await board.readSnapshot(spec.id);
      context.logger.info(
        { job: spec.id, attempt: turn.attempts, resumed: Boolean(snapshot) },
        'job started',
      );
      const model = await runJob(spec, snapshot, context, {
        signal: interrupted.signal,
        onProgress: (progress) => (turn.progress = progress),
        onSnapshot: (bytes) => (unsaved = bytes),
      });
      outcome = model
        ? { state: 'succeeded', model }
        : { state: interrupted.signal.reason === 'cancelled' ? 'cancelled' : 'queued' };
    } catch (error) {
      outcome = { state: 'failed', failure: { kind: kindOf(error), message: messageOf(error) } };
    }
    isDone = true;
    this.stopping.signal.removeEventListener('abort', interrupt);
    await Promise.all(upkeep);
    if (interrupted.signal.reason === 'replaced')
      return context.logger.warn({ job: spec.id }, 'job was taken over');

    if (!outcome.model) await saveSnapshot();
    await board.save({ spec, turn: { ...turn, ...outcome } });
    if (outcome.model) await board.deleteSnapshot(spec.id);
    if (outcome.state === 'queued') await board.offer(spec.id);
    context.logger.info({ job: spec.id, ...outcome }, 'job ended');
  }

  private warn(what: string, error: unknown): void {
    this.context.logger.warn({ cause: messageOf(error) }, what);
  }
}
