import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Failure } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import type { BackendRequest } from '@faultline/network';
import type { Progress } from '@faultline/proto/services';
import { cudaComplaintIn } from './gpu';
import type { Assignment, Order, Report, TrainingResult } from './messages';

export interface Supervision {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
  onSnapshot(bytes: Buffer): void;
}

/** How long a process that was asked to stop may take to finish its step. */
const STOP_GRACE_MS = 15_000;
const FIRST_SPOOL_DESCRIPTOR = 4;
/** By default glibc hands every large tensor back to the kernel, and a quarter of a step goes to page faults. */
const KEEP_FREED_MEMORY = {
  MALLOC_MMAP_THRESHOLD_: String(32 * 2 ** 20),
  MALLOC_TRIM_THRESHOLD_: String(512 * 2 ** 20),
};

/** Rejects, saying why, if training would have no GPU. A child looks, so that the trainer holds no GPU memory. */
export async function requireGpu({ backend, nativeDir }: BackendRequest): Promise<void> {
  const child = fork(installedPath('dist', 'training-process.js'), {
    execArgv: [],
    env: { ...process.env, TF_CPP_MIN_LOG_LEVEL: '0' },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let log = '';
  let last: Report | undefined;
  child.stderr?.on('data', (chunk: Buffer) => (log += chunk.toString()));
  child.on('message', (report: Report) => (last = report));
  child.send({ findGpu: { backend, nativeDir } } satisfies Order, () => undefined);
  const closed = once(child, 'close') as Promise<[number | null]>;
  const [[code]] = await Promise.all([closed, once(child, 'disconnect')]);
  if (last && 'failure' in last) {
    const { kind, message } = last.failure;
    throw new Failure(kind, [message, cudaComplaintIn(log)].filter(Boolean).join('. TensorFlow says: '));
  }
  if (code !== 0) throw new Failure('internal', `the search for a GPU crashed: ${log.trim().slice(-500)}`);
}

/** Trains in a child process. Returns nothing if it was stopped before the end. */
export async function superviseTraining(
  assignment: Assignment,
  { signal, onProgress, onSnapshot }: Supervision,
): Promise<TrainingResult | undefined> {
  if (signal.aborted) return undefined;
  const child = fork(installedPath('dist', 'training-process.js'), {
    execArgv: [],
    env: { ...KEEP_FREED_MEMORY, ...process.env },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc', assignment.train.descriptor, assignment.valid.descriptor],
  });
  let lastWords = '';
  let last: Report | undefined;
  child.stderr?.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-500)));
  child.on('message', (report: Report) => {
    last = report;
    if ('progress' in report) onProgress(report.progress);
    if ('snapshot' in report) onSnapshot(report.snapshot);
  });
  // A child that has died cannot be written to; its exit is reported below.
  const ignoreError = (): void => undefined;
  const train = { ...assignment.train, descriptor: FIRST_SPOOL_DESCRIPTOR };
  child.send(
    { ...assignment, train, valid: { ...assignment.valid, descriptor: FIRST_SPOOL_DESCRIPTOR + 1 } },
    ignoreError,
  );

  let killer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    child.send('stop', ignoreError);
    killer = setTimeout(() => child.kill('SIGKILL'), STOP_GRACE_MS);
  };
  signal.addEventListener('abort', stop);
  const closed = once(child, 'close') as Promise<[number | null, NodeJS.Signals | null]>;
  const [[code, killedBy]] = await Promise.all([closed, once(child, 'disconnect')]).finally(() => {
    signal.removeEventListener('abort', stop);
    clearTimeout(killer);
  });

  if (last && 'result' in last) return last.result;
  if (last && 'failure' in last) throw new Failure(last.failure.kind, last.failure.message);
  if (signal.aborted || code === 0) return undefined;
  const hint = killedBy === 'SIGKILL' ? 'it may have run out of memory' : lastWords.trim();
  throw new Failure(
    'internal',
    `the training process ended with ${killedBy ?? `exit code ${code}`}: ${hint}`,
  );
}
