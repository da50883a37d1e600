// A process of its own, which owns the scratch folder and runs the user's command. Its channel closes however
// Faultline ends, even by SIGKILL, and it then ends the command and removes the folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeFileError, messageOf } from '@faultline/errors';
import { endProcesses, MARK_VARIABLE, removeTree } from './leftovers';
import type { CheckOutcome, RunRequest, WatchdogReply } from './messages';

const KEPT_OUTPUT_CHARACTERS = 64_000;
const LAST_OUTPUT_MS = 200;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

let leader: number | undefined;

/** The callback keeps a closed channel from throwing. */
const reply = (message: WatchdogReply): void => void process.send?.(message, () => undefined);

async function run(scratch: string, { command, cwd, env, timeoutMs }: RunRequest): Promise<CheckOutcome> {
  const started = performance.now();
  const child = spawn(command, {
    shell: true,
    cwd,
    env: { ...env, [MARK_VARIABLE]: scratch },
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  leader = child.pid;
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-KEPT_OUTPUT_CHARACTERS);
    });
  const closed = new Promise((resolve) => child.on('close', resolve));
  const timer = new AbortController();
  const timedOut = await Promise.race([
    once(child, 'exit').then(() => false),
    sleep(Math.min(timeoutMs, LONGEST_TIMER_MS), true, { signal: timer.signal }),
  ]).finally(() => timer.abort());
  const seconds = (performance.now() - started) / 1000;
  // Also after a command that ended by itself: a server that it left would answer the next try with old code.
  await endProcesses(scratch, leader);
  leader = undefined;
  await Promise.race([closed, sleep(LAST_OUTPUT_MS)]);
  const { exitCode } = child;
  return {
    verdict: timedOut ? 'timed out' : exitCode === 0 ? 'passed' : 'failed',
    exitCode,
    seconds,
    output,
  };
}

function serve(scratch: string): void {
  const end = (): void =>
    void endProcesses(scratch, leader).finally(() => {
      removeTree(scratch);
      process.exit();
    });
  for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, end);
  if (!process.connected) return end();
  process.on('message', (request: RunRequest) => {
    run(scratch, request).then(reply, (error: unknown) =>
      reply({ problem: `the command cannot start: ${messageOf(error)}` }),
    );
  });
  reply({ scratch });
}

try {
  serve(realpathSync(mkdtempSync(join(tmpdir(), 'faultline-check-'))));
} catch (error) {
  reply({ problem: `cannot make a folder in ${tmpdir()} (TMPDIR): ${describeFileError(error)}` });
}
