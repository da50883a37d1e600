import { availableParallelism } from 'node:os';
import { Failure, type FailureKind, kindOf, messageOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';

export interface Threads<Task, Result> {
  size: number;
  run(task: Task): Promise<Result>;
  stop(): Promise<void>;
}

/** A file's tokens should die young; with V8's default they are copied twice first. */
const YOUNG_GENERATION_MB = 96;

/** An error loses its class on the way from a thread, and keeps its cause. */
export function keepingFailures<Task, Result>(
  work: (task: Task) => Promise<Result>,
): (task: Task) => Promise<Result> {
  return (task) =>
    work(task).catch((error: unknown) => {
      throw new Error(messageOf(error), { cause: { failureKind: kindOf(error) } });
    });
}

function throwAsFailure(error: unknown): never {
  const { failureKind } = ((error as Error).cause ?? {}) as { failureKind?: FailureKind };
  throw failureKind ? new Failure(failureKind, messageOf(error)) : error;
}

/** Runs the default export of dist/`entry`.js on one thread a core. Stopping ends them wherever they are. */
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
    // Between tasks a thread's event loop must run, for it may have threads of its own.
    atomics: 'disabled',
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  let stopping: Promise<void> | undefined;
  return {
    size,
    run: (task) =>
      stopping
        ? Promise.reject(new Failure('cancelled', 'the work was cancelled'))
        : pool.run(task).catch(throwAsFailure),
    stop: () => (stopping ??= pool.destroy()),
  };
}
