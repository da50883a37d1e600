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
import { duration } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

const RECONNECT_FOR_MS = 120_000;

function describeProgress({ member, epoch, loss, rowsPerSecond, secondsLeft, validAuc }: Progress): string {
  const valid = validAuc === undefined ? '' : `  valid AUC ${validAuc.toFixed(3)}`;
  // An ensemble's networks train in turn, and each counts its epochs from 1.
  const network = member > 1 ? `network ${member}  ` : '';
  return `${network}epoch ${epoch}  loss ${loss.toFixed(3)}  ${Math.round(rowsPerSecond)} rows/s  ${duration(secondsLeft)} left${valid}`;
}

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

/** Shows a job's progress, and returns its model. */
export async function followJob(trainer: Connection, jobId: string): Promise<string> {
  const bar = new ProgressBar('Training');
  const job = await awaitJob(trainer, jobId, (progress) =>
    bar.update(progress.step, progress.totalSteps, describeProgress(progress)),
  ).finally(() => bar.stop());
  if (job.state === JobState.JOB_STATE_CANCELLED)
    throw new Failure('cancelled', `job ${jobId} was cancelled`);
  if (job.state === JobState.JOB_STATE_FAILED) throw failureOfStatus(job.errorCode, job.error);
  return job.model;
}

/** Returns the job's id. */
export async function startJob(trainer: Connection, request: StartTrainingRequest): Promise<string> {
  return (await trainer.call(TrainerServiceService.startTraining, request)).job?.id ?? '';
}
