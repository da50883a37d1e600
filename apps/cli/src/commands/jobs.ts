import { type Job, JobState, TrainerServiceService } from '@faultline/proto/services';
import { tableText } from '@faultline/reports';
import { connectStorage, removeJob, storedJobIds } from '@faultline/storage';
import type { CommonOptions } from '../program/options';
import { removeEach, type RemoveOptions } from '../removal';
import { withServices } from '../services';
import { settingsOf } from '../settings';
import { printResult, warn } from '../terminal/output';

const STATE_NAMES = Object.fromEntries(
  Object.entries(JobState).map(([name, state]) => [state, name.replace('JOB_STATE_', '').toLowerCase()]),
);

function printJobs(format: string, found: Job[]): Promise<void> {
  const jobs = found.map(
    ({ id, name, dataset, state, progress, model, error, attempts, worker, createdAt }) => ({
      id,
      name,
      dataset,
      state: STATE_NAMES[state],
      step: progress?.step ?? 0,
      total_steps: progress?.totalSteps ?? 0,
      model,
      error,
      attempts,
      worker,
      created_at: createdAt,
    }),
  );
  const rows = jobs.map((job) => [
    job.id,
    job.name,
    job.state,
    `${job.step}/${job.total_steps}`,
    job.model || job.error,
  ]);
  return printResult(format, { jobs }, () =>
    tableText({ head: ['Job', 'Name', 'State', 'Steps', 'Result'], rows }),
  );
}

export async function list(options: CommonOptions): Promise<void> {
  const { jobs } = await withServices(['trainer'], settingsOf(options), ({ trainer }) =>
    trainer.call(TrainerServiceService.listJobs, {}),
  );
  await printJobs(options.format, jobs);
}

export async function cancel(jobId: string, options: CommonOptions): Promise<void> {
  const { job } = await withServices(['trainer'], settingsOf(options), ({ trainer }) =>
    trainer.call(TrainerServiceService.cancelJob, { jobId }),
  );
  await printJobs(options.format, job ? [job] : []);
}

export async function remove(ids: string[], options: RemoveOptions): Promise<void> {
  const settings = settingsOf(options);
  const storage = await connectStorage(settings, warn);
  await storage.store.check();
  await removeEach(ids, options, {
    all: () => storedJobIds(storage),
    remove: (id) => removeJob(storage, id, 1000 * settings.leaseSeconds).then(() => [id]),
  });
}
