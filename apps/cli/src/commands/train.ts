import { Failure, InputError } from '@faultline/errors';
import { followJob, startJob } from '@faultline/pipeline';
import { JobState, TrainerServiceService } from '@faultline/proto/services';
import type { Connection } from '@faultline/rpc';
import { type ConfigOptions, requestedSettings } from '../config-options';
import type { CommonOptions } from '../program/options';
import { withServices } from '../services';
import { settingsOf } from '../settings';
import { note, printResult } from '../terminal/output';
import { terminalObserver } from '../terminal/pipeline-progress';

interface TrainOptions extends CommonOptions, ConfigOptions {
  name?: string;
  dataset?: string;
  resume?: string | true;
}

async function latestUnfinished(trainer: Connection, name: string | undefined): Promise<string> {
  const { jobs } = await trainer.call(TrainerServiceService.listJobs, {});
  const busyOrDone: JobState[] = [JobState.JOB_STATE_RUNNING, JobState.JOB_STATE_SUCCEEDED];
  const job = jobs.findLast((each) => !busyOrDone.includes(each.state) && (name ?? each.name) === each.name);
  if (!job)
    throw new Failure('not-found', `there is no interrupted job${name ? ` for ${name}` : ''} to resume`);
  return job.id;
}

async function resumeJob(
  trainer: Connection,
  { resume, name, preset, config, set, init }: TrainOptions,
): Promise<string> {
  if (preset ?? config ?? set ?? init)
    throw new InputError('a resumed job keeps its settings: leave out --preset, --config, --set and --init');
  const jobId = typeof resume === 'string' ? resume : await latestUnfinished(trainer, name);
  const { job } = await trainer.call(TrainerServiceService.resumeJob, { jobId });
  note(`Resuming job ${jobId} (${job?.name}) from its last snapshot`);
  return followJob(trainer, jobId, terminalObserver);
}

export async function train(options: TrainOptions): Promise<void> {
  const model = await withServices(['trainer'], settingsOf(options), async ({ trainer }) => {
    if (options.resume) return resumeJob(trainer, options);
    const dataset = options.dataset ?? options.name;
    if (dataset === undefined)
      throw new InputError('missing --dataset: give the name of one that "faultline tokenize" made');
    const jobId = await startJob(trainer, {
      name: options.name ?? dataset.split('@')[0],
      dataset,
      settings: await requestedSettings(options),
    });
    return followJob(trainer, jobId, terminalObserver);
  });
  await printResult(options.format, { model }, () => `Model: ${model}`);
}
