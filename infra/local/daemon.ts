import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';
const START_TIMEOUT_MS = 180_000;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** A server that runs as a child of this process, and can be stopped and started again. */
export class Daemon {
  private child?: ChildProcess;

  constructor(
    private readonly command: string[],
    private readonly logPath: string,
    private readonly isReady: () => Promise<boolean> = async () => true,
  ) {
    process.once('exit', () => this.child?.kill('SIGKILL'));
  }

  async start(): Promise<void> {
    if (this.child) return;
    const log = openSync(this.logPath, 'a');
    const child = (this.child = spawn(this.command[0], this.command.slice(1), {
      stdio: ['ignore', log, log],
    }));
    closeSync(log);
    for (const deadline = Date.now() + START_TIMEOUT_MS; !(await this.isReady()); await sleep(200)) {
      if (child.exitCode === null && Date.now() < deadline) continue;
      throw new Error(
        `${this.command[0]} did not start:\n${readFileSync(this.logPath, 'utf8').slice(-2000)}`,
      );
    }
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    const { child } = this;
    this.child = undefined;
    if (child?.exitCode === null && child.kill(signal)) await once(child, 'exit');
  }
}
