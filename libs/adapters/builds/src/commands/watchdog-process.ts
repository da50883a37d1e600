import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { Failure } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { endProcesses, removeTree } from './leftovers';
import type { CheckOutcome, RunRequest, WatchdogReply } from './messages';

async function nextReply<Reply extends WatchdogReply>(
  child: ChildProcess,
  ended: Promise<unknown>,
): Promise<Reply> {
  const [reply] = (await Promise.race([
    once(child, 'message'),
    ended.then(() => [{ problem: 'the process that runs the command was stopped' }]),
  ])) as [WatchdogReply];
  if ('problem' in reply) throw new Failure('unavailable', reply.problem);
  return reply as Reply;
}

/** Our end of check-watchdog.ts. */
export class WatchdogProcess {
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
    });
    const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
    const { scratch } = await nextReply<{ scratch: string }>(child, ended);
    return new WatchdogProcess(child, ended, scratch);
  }

  run(request: RunRequest): Promise<CheckOutcome> {
    this.child.send(request, () => undefined);
    return nextReply(this.child, this.ended);
  }

  async close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
    // In case it was the watchdog that was killed.
    await endProcesses(this.scratch);
    removeTree(this.scratch);
  }
}
