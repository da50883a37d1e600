import { backtestJob, refitJob } from '../backtest';
import { completeJob } from '../complete';
import { fixJob } from '../fix';
import { locateJob } from '../locate';
import { scoreJob } from '../model';
import { scanJob } from '../scan';
import { suggestJob } from '../suggest';
import { tryPatchJob } from '../try-patch';

/**
 * What a session can run. A job is `(workspace, input, options) => Promise<result>`. It runs in another process,
 * so all of these are plain data, but for `options.signal` and listeners in `options`, whose answers are lost.
 */
export const JOBS = {
  backtest: backtestJob,
  complete: completeJob,
  fix: fixJob,
  locate: locateJob,
  refit: refitJob,
  scan: scanJob,
  score: scoreJob,
  suggest: suggestJob,
  tryPatch: tryPatchJob,
};

export type JobName = keyof typeof JOBS;
export type InputOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
