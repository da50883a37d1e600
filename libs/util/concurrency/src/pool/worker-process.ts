import { type ChildProcess, fork } from 'node:child_process';
import { Failure } from '@faultline/errors';
import type { FromWorker, Resource, StepMessage, ToWorker } from './messages';

/** A file's tokens should die young; with V8's default they are copied twice first. */
const NODE_FLAGS = ['--max-semi-space-size=32', '--max-old-space-size=2048'];

/**
 * A child that runs one task at a time. Unlike a thread it can load native TensorFlow, can be stopped in the middle
 * of native code, and takes nobody with it when it runs out of memory.
 */
export class WorkerProcess {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly known = new Set<string>();
  private settle?: (reply: FromWorker) => void;
  private onStep?: (step: unknown) => void;

  constructor(path: string) {
    this.child = fork(path, {
      execArgv: NODE_FLAGS,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: FromWorker | StepMessage) =>
      'step' in reply ? this.onStep?.(reply.step) : this.settle?.(reply),
    );
    this.child.on('error', ({ message }) => this.ended(message));
    this.child.on('exit', (code, signal) => this.ended(signal ?? `exit code ${code}`));
  }

  async run(items: unknown[], resource?: Resource, onStep?: (step: unknown) => void): Promise<unknown[]> {
    this.onStep = onStep;
    const { key, value } = resource ?? {};
    const reply = await new Promise<FromWorker>((resolve) => {
      this.settle = resolve;
      this.send({ items, key, value: key !== undefined && this.known.has(key) ? undefined : value });
    });
    if ('failure' in reply) throw new Failure(reply.failure.kind, reply.failure.message);
    if (key !== undefined) this.known.add(key);
    return reply.results;
  }

  drop(key: string): void {
    if (this.known.delete(key)) this.send({ drop: key });
  }

  /** A task that reports steps ends at its next one, which spares the worker and what it has loaded. */
  interrupt(): void {
    this.send({ interrupt: true });
  }

  kill(): void {
    this.child.kill('SIGKILL');
    this.ended('it was stopped');
  }

  private send(message: ToWorker): void {
    // A worker that cannot be reached is about to report its exit.
    if (this.isAlive) this.child.send(message, () => undefined);
    else this.ended('it had gone');
  }

  private ended(cause: string): void {
    this.isAlive = false;
    this.settle?.({
      failure: { kind: 'internal', message: `a worker ended (${cause}); it may have run out of memory` },
    });
  }
}
