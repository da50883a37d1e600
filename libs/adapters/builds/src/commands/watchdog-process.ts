import { type ChildProcess, fork } from 'node:child_process';
import { Failure } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { endProcesses, removeTree } from './leftovers';
import {
  type CheckOutcome,
  GREETING_ID,
  type Numbered,
  type RunRequest,
  type WatchdogReply,
} from './messages';

function replyTo<Reply extends WatchdogReply>(
  id: number,
  child: ChildProcess,
  ended: Promise<unknown>,
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const listener = (reply: Numbered<WatchdogReply>): void => {
      if (reply.id !== id) return;
      child.off('message', listener);
      if ('problem' in reply.body) reject(new Failure('unavailable', reply.body.problem));
      else resolve(reply.body as Reply);
    };
    child.on('message', listener);
    void ended.then(() =>
      reject(new Failure('unavailable', 'the process that runs the command was stopped')),
    );
  });
}

/** Our end of check-watchdog.ts. */
export class WatchdogProcess {
  private lastId = GREETING_ID;

  private constructor(
    private readonly child: ChildProcess,
    private readonly ended: Promise<unknown>,
    /** An empty folder, which goes when either process does. */
    readonly scratch: string,
  ) {}

  static async start(): Promise<WatchdogProcess> {
    // Detached, so that a signal to our whole process group spares it.
    const child = fork(installedPath('dist', 'check-watchdog.js'), {
      detached: true,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    }).setMaxListeners(0);
    const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
    const { scratch } = await replyTo<{ scratch: string }>(GREETING_ID, child, ended);
    return new WatchdogProcess(child, ended, scratch);
  }

  run(request: RunRequest): Promise<CheckOutcome> {
    const id = ++this.lastId;
    this.child.send({ id, body: request }, () => undefined);
    return replyTo(id, this.child, this.ended);
  }

  async close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
    // In case it was the watchdog that was killed.
    await endProcesses(this.scratch);
    removeTree(this.scratch);
  }
}
