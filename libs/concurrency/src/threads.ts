import { availableParallelism } from 'node:os';
import { installedPath } from '@faultline/installation';

export interface Threads<Task, Result> {
  size: number;
  run(task: Task): Promise<Result>;
  stop(): Promise<void>;
}

/** A file's tokens should die young; with V8's default they are copied twice first. */
const YOUNG_GENERATION_MB = 96;

/** Runs the default export of dist/`entry`.js on one thread a core. */
export async function startThreads<Task, Result>(
  entry: string,
  workerData: unknown,
  size = availableParallelism(),
): Promise<Threads<Task, Result>> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Task, Result>({
    filename: installedPath('dist', `${entry}.js`),
    workerData,
    minThreads: size,
    maxThreads: size,
    // A thread has its next task at hand, even while the main thread is busy.
    concurrentTasksPerWorker: 2,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  return { size, run: (task) => pool.run(task), stop: () => pool.destroy() };
}
