import { keepingFailures } from '@faultline/concurrency';
import { workerData } from 'piscina';
import { DatasetJob, type JobPlan, type StreamName } from './dataset-job';

export type JobStep = 'prepare' | StreamName | 'warnings';

// The job's own threads and files end with this thread.
const job = new DatasetJob(workerData as JobPlan);

export default keepingFailures(async (step: JobStep): Promise<unknown> => {
  if (step === 'warnings') return job.warnings;
  return step === 'prepare' ? job.prepare() : job.read(step);
});
