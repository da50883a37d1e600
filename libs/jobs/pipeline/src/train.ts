import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, kindOf } from '@faultline/errors';
import {
  type Job,
  JobState,
  type Progress,
  type StartTrainingRequest,
  TrainerServiceService,
} from '@faultline/proto/services';
import { type Connection, failureOfStatus } from '@faultline/rpc';
import type { Observer } from './observer';

const RECONNECT_FOR_MS = 120_000;

/** Returns the job once it is over. A job outlives any one trainer, so a broken watch is taken up again. */
async function awaitJob(
  trainer: Connection,
  jobId: string,
  onProgress: (progress: Progress) => void,
): Promise<Job> {
  for (let heardAt = Date.now(); ; await sleep(1000)) {
    try {
      for await (const { job } of trainer.watch(TrainerServiceService.watchJob, { jobId })) {
        heardAt = Date.now();
        if (job?.progress) onProgress(job.progress);
        if (job && job.state > JobState.JOB_STATE_RUNNING) return job;
      }
    } catch (error) {
      if (!['unavailable', 'cancelled'].includes(kindOf(error)) || Date.now() - heardAt > RECONNECT_FOR_MS)
        throw error;
    }
  }
}

/** Reports a job's progress, and returns its model. */
export async function followJob(trainer: Connection, jobId: string, observer: Observer): Promise<string> {
  const step = observer.training();
  const job = await awaitJob(trainer, jobId, (progress) => step.update(progress)).finally(() => step.stop());
  if (job.state === JobState.JOB_STATE_CANCELLED)
    throw new Failure('cancelled', `job ${jobId} was cancelled`);
  if (job.state === JobState.JOB_STATE_FAILED) throw failureOfStatus(job.errorCode, job.error);
  return job.model;
}

/** Returns the job's id. */
export async function startJob(trainer: Connection, request: StartTrainingRequest): Promise<string> {
  return (await trainer.call(TrainerServiceService.startTraining, request)).job?.id ?? '';
}
