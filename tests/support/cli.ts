import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { installedPath } from '@faultline/installation';
import { temporaryFolder } from '@faultline/testing';
import { afterAll } from 'vitest';

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcessWithoutNullStreams;
  output: Finished;
  finished: Promise<Finished>;
}

export type Environment = Record<string, string | undefined>;

const running = new Set<Started>();

afterAll(async () => {
  for (const { child } of running) child.kill('SIGKILL');
  await Promise.all([...running].map(({ finished }) => finished));
});

/** Starts an entry point of dist/. */
export function start(entry: string, args: string[], env: Environment, cwd?: string): Started {
  const child = spawn(process.execPath, [installedPath('dist', `${entry}.js`), ...args], {
    env: { ...process.env, ...env },
    cwd,
  });
  const output: Finished = { code: null, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const finished = once(child, 'close').then(([code]) => {
    running.delete(started);
    return { ...output, code };
  });
  const started: Started = { child, output, finished };
  running.add(started);
  return started;
}

export async function eventually<T>(
  attempt: () => T | Promise<T>,
  timeoutMs = 90_000,
): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(50)) {
    const value = await attempt();
    if (value) return value;
  }
  throw new Error(`still not so after ${timeoutMs} ms: ${attempt}`);
}

export async function listening(
  server: Started,
): Promise<Started & { address: string; metricsAddress: string }> {
  const line = await eventually(() => {
    if (server.child.exitCode !== null) throw new Error(server.output.stderr);
    return server.output.stderr.match(/^.*"listening"}$/m)?.[0];
  });
  return { ...server, ...JSON.parse(line) };
}

/** The command line, with a home folder of its own. */
export function createCli(more: Environment = {}) {
  const home = temporaryFolder();
  const env = { FAULTLINE_HOME: home, FAULTLINE_BACKEND: 'wasm', ...more };
  const run = (
    args: string[],
    options: { env?: Environment; cwd?: string; input?: string | Buffer } = {},
  ) => {
    const { child, finished } = start('cli', args, { ...env, ...options.env }, options.cwd);
    child.stdin.on('error', () => undefined).end(options.input);
    return finished;
  };
  return {
    home,
    env,
    run,
    async json(...[args, options]: Parameters<typeof run>) {
      const { code, stdout, stderr } = await run([...args, '--format', 'json'], options);
      if (code !== 0) throw new Error(`exit ${code}: ${stderr}`);
      return JSON.parse(stdout);
    },
    serve: (services: string[] = [], extra: Environment = {}) =>
      listening(start('cli', ['serve', ...services, '--port', '0'], { ...env, ...extra })),
  };
}

export const jsonLines = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
