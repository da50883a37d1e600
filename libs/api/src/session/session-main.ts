// The process that runs a session's jobs. It is started in the session's root.
import { kindOf, messageOf } from '@faultline/errors';
import { UnsavedTexts } from '@faultline/scan';
import { JOBS } from './jobs';
import type { FromJobProcess, JobRequest, ToJobProcess } from './messages';
import { Resources } from './resources';
import { preferringWasm, Workspace } from './workspace';

type Job = (workspace: Workspace, input: unknown, options: object) => Promise<unknown>;

const resources = new Resources();
const running = new Map<number, { controller: AbortController; ended: Promise<unknown> }>();

// If the caller has gone, this process is about to end.
const send = (message: FromJobProcess): void =>
  void process.send?.(message, undefined, undefined, () => undefined);

async function run(id: number, request: JobRequest, signal: AbortSignal): Promise<void> {
  try {
    const options: Record<string, unknown> = { ...request.options, signal };
    for (const listener of request.listeners)
      options[listener] = (...args: unknown[]): void => send({ id, listener, args });
    // A process has one back end at a time, so every job gets the one that scans use.
    const settings = preferringWasm(request.settings);
    const workspace = new Workspace(settings, resources, new UnsavedTexts(request.unsaved));
    send({ id, result: await (JOBS[request.job] as Job)(workspace, request.input, options) });
  } catch (error) {
    const stack = error instanceof Error ? error.stack : undefined;
    send({ id, failure: { kind: kindOf(error), message: messageOf(error), stack } });
  }
}

async function shutDown(): Promise<void> {
  const jobs = [...running.values()];
  for (const { controller } of jobs) controller.abort();
  await Promise.all(jobs.map(({ ended }) => ended));
  await resources.close();
}

process.on('message', (message: ToJobProcess) => {
  const { id } = message;
  if ('abort' in message) return running.get(id)?.controller.abort();
  const controller = new AbortController();
  const ended = run(id, message.start, controller.signal).finally(() => running.delete(id));
  running.set(id, { controller, ended });
});
process.on('disconnect', () => void shutDown().finally(() => process.exit()));
// A terminal signals the whole group, and it is for the caller to say what ends.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
send({ isReady: true });
