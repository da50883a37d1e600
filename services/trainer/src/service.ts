import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Job,
  JobState,
  type TrainerServiceServer,
  TrainerServiceService,
} from '@faultline/proto/services';
import { serverStreaming, type ServiceFactory, statusOfKind, unary } from '@faultline/rpc';
import { checkStorage, isOver, JobBoard, type JobRecord, SHARED_QUEUE, type Turn } from '@faultline/storage';
import { planJob } from './plan-job';
import { requireGpu } from './supervise';
import { Worker } from './worker';

const WATCH_POLL_MS = 200;

const STATES: Record<Turn['state'], JobState> = {
  queued: JobState.JOB_STATE_QUEUED,
  running: JobState.JOB_STATE_RUNNING,
  succeeded: JobState.JOB_STATE_SUCCEEDED,
  failed: JobState.JOB_STATE_FAILED,
  cancelled: JobState.JOB_STATE_CANCELLED,
};

export const createTrainer: ServiceFactory = async (context) => {
  const { storage, settings, privateId } = context;
  // Before it takes a job that another trainer could do.
  if (settings.device === 'gpu' && !privateId) await requireGpu(settings);
  const board = new JobBoard(
    storage,
    privateId ? `jobs.${privateId}` : SHARED_QUEUE,
    settings.leaseSeconds * 1000,
  );
  // A command that only looks at jobs needs no worker, and so no queue of its own.
  let worker = privateId ? undefined : new Worker(board, context);

  const toJob = ({ spec: { id, name, dataset, createdAt }, turn }: JobRecord): Job => ({
    id,
    name,
    dataset,
    createdAt,
    state: STATES[board.isWaiting(turn) ? 'queued' : turn.state],
    progress: turn.progress,
    model: turn.model ?? '',
    error: turn.failure?.message ?? '',
    errorCode: turn.failure ? statusOfKind(turn.failure.kind) : 0,
    attempts: turn.attempts,
    worker: turn.worker ? `${turn.worker.host}:${turn.worker.pid}` : '',
  });

  async function enqueue(queueJob: () => Promise<JobRecord>): Promise<{ job: Job }> {
    await checkStorage(storage);
    const job = toJob(await queueJob());
    worker ??= new Worker(board, context);
    return { job };
  }

  const implementation: TrainerServiceServer = {
    startTraining: unary((request) => enqueue(async () => board.submit(await planJob(request, storage)))),
    resumeJob: unary(({ jobId }) => enqueue(() => board.resume(jobId))),
    cancelJob: unary(async ({ jobId }) => {
      await storage.store.check();
      return { job: toJob(await board.cancel(jobId)) };
    }),
    listJobs: unary(async () => {
      await storage.store.check();
      return { jobs: (await board.list()).map(toJob) };
    }),
    watchJob: serverStreaming(async function* ({ jobId }, signal) {
      for (let sent = ''; ; await sleep(WATCH_POLL_MS, undefined, { signal })) {
        const record = await board.get(jobId);
        const job = toJob(record);
        if (sent !== (sent = JSON.stringify(job))) yield { job };
        if (isOver(record.turn)) return;
      }
    }),
  };

  return {
    definition: TrainerServiceService,
    implementation,
    checkReady: () => checkStorage(storage),
    async stop() {
      await worker?.stop();
      if (worker && privateId) await storage.log.deleteTopic(board.queue);
    },
  };
};
