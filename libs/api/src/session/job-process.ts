import { type ChildProcess, fork } from 'node:child_process';
import { Failure, InputError, messageOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import type { FromJobProcess, JobRequest, ToJobProcess } from './messages';

/** A file's tokens should die young; with V8's default they are copied twice first. */
const NODE_FLAGS = ['--max-semi-space-size=32'];
/** How long an aborted job has to stop by itself, which keeps what the process has loaded. */
const ABORT_GRACE_MS = 700;
const CLOSE_GRACE_MS = 5000;

export type Listeners = Record<string, (...args: unknown[]) => unknown>;

interface Call {
  request: JobRequest;
  listeners: Listeners;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  stopping?: { reason: unknown; timer: NodeJS.Timeout };
}

function errorOf({ kind, message, stack }: Extract<FromJobProcess, { failure: unknown }>['failure']): Error {
  if (kind === 'internal') return Object.assign(new Error(message), stack && { stack });
  return kind === 'input' ? new InputError(message) : new Failure(kind, message);
}

/**
 * The child that runs a session's jobs. Unlike a thread it has a current folder of its own, can load native
 * TensorFlow, and can be stopped anywhere. It keeps the caller's process alive only while a job is awaited.
 */
export class JobProcess {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly exited: Promise<void>;
  private readonly calls = new Map<number, Call>();
  /** Aborted jobs that have not stopped, and that nobody waits for any more. */
  private readonly overdue = new Set<number>();
  private isReady = false;
  private lastId = 0;

  constructor(root: string) {
    this.child = fork(installedPath('dist', 'session-main.js'), {
      cwd: root,
      execArgv: NODE_FLAGS,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (message: FromJobProcess) => this.receive(message));
    this.exited = new Promise<string>((resolve) => {
      this.child.on('error', ({ message }) => resolve(message));
      this.child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((cause) => {
      this.isAlive = false;
      const error = new Failure('unavailable', `the process of the session in ${root} ended (${cause})`);
      for (const id of this.calls.keys()) this.fail(id, error);
    });
  }

  async run(request: JobRequest, listeners: Listeners, signal?: AbortSignal): Promise<unknown> {
    const id = ++this.lastId;
    const abort = (): void => this.stop(id, signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise((resolve, reject) => {
        this.calls.set(id, { request, listeners, resolve, reject });
        this.holdWhileAwaited();
        if (this.isReady) this.start(id, request);
      });
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Jobs that are under way reject with `reason`. */
  async close(reason: Error): Promise<void> {
    // The timer also keeps the caller's process alive until the child has gone.
    const timer = setTimeout(() => this.kill(), CLOSE_GRACE_MS);
    for (const id of this.calls.keys()) this.stop(id, reason);
    if (!this.isReady) this.kill();
    else if (this.child.connected) this.child.disconnect();
    await this.exited;
    clearTimeout(timer);
  }

  private start(id: number, request: JobRequest): void {
    try {
      this.send({ id, start: request });
    } catch (cause) {
      this.fail(id, new InputError(`${request.job} takes plain data: ${messageOf(cause)}`, { cause }));
    }
  }

  private receive(message: FromJobProcess): void {
    if ('isReady' in message) {
      this.isReady = true;
      for (const [id, { request }] of this.calls) this.start(id, request);
      return;
    }
    const { id } = message;
    const call = this.calls.get(id);
    if ('listener' in message) {
      try {
        if (!call?.stopping) call?.listeners[message.listener](...message.args);
      } catch (error) {
        this.stop(id, error);
      }
      return;
    }
    this.overdue.delete(id);
    if ('failure' in message) this.fail(id, errorOf(message.failure));
    else if (call?.stopping) this.fail(id, call.stopping.reason);
    else this.forget(id)?.resolve(message.result);
  }

  private stop(id: number, reason: unknown): void {
    const call = this.calls.get(id);
    if (!call || call.stopping) return;
    if (!this.isReady) return this.fail(id, reason);
    const giveUp = (): void => {
      this.overdue.add(id);
      this.fail(id, reason);
    };
    call.stopping = { reason, timer: setTimeout(giveUp, ABORT_GRACE_MS) };
    this.send({ id, abort: true });
  }

  private fail(id: number, error: unknown): void {
    const call = this.forget(id);
    call?.reject(call.stopping ? call.stopping.reason : error);
  }

  private forget(id: number): Call | undefined {
    const call = this.calls.get(id);
    clearTimeout(call?.stopping?.timer);
    this.calls.delete(id);
    // Killing would take other jobs along, so it waits for them.
    if (this.calls.size === 0 && this.overdue.size > 0) this.kill();
    this.holdWhileAwaited();
    return call;
  }

  private holdWhileAwaited(): void {
    for (const handle of [this.child, this.child.channel]) handle?.[this.calls.size > 0 ? 'ref' : 'unref']();
  }

  private send(message: ToJobProcess): void {
    // A child that cannot be reached is about to report its exit.
    if (this.child.connected) this.child.send(message, () => undefined);
  }

  private kill(): void {
    this.isAlive = false;
    this.child.kill('SIGKILL');
  }
}
