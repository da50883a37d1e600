// A process of its own, which owns the scratch folder and runs the user's commands. Its channel closes however
// Faultline ends, even by SIGKILL, and it then ends them and removes the folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeFileError, messageOf } from '@faultline/errors';
import { endProcesses, innerMark, MARK_VARIABLE, removeTree } from './leftovers';
import {
  type CheckOutcome,
  GREETING_ID,
  type Numbered,
  type RunRequest,
  type WatchdogReply,
} from './messages';

const LAST_OUTPUT_MS = 200;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The commands under way, by their marks. */
const leaders = new Map<string, number | undefined>();

/** The callback keeps a closed channel from throwing. */
const reply = (id: number, body: WatchdogReply): void => void process.send?.({ id, body }, () => undefined);

async function run(mark: string, request: RunRequest): Promise<CheckOutcome> {
  const { command, args, cwd, env, timeoutMs, keptCharacters, sparesDaemons } = request;
  const started = performance.now();
  const child = spawn(command, args ?? [], {
    shell: args === undefined,
    cwd,
    env: { ...env, [MARK_VARIABLE]: mark },
    detached: process.platform !== 'win32',
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  leaders.set(mark, child.pid);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      if (output.length > 2 * keptCharacters) output = output.slice(-keptCharacters);
    });
  const closed = new Promise((resolve) => child.on('close', resolve));
  const timer = new AbortController();
  const timedOut = await Promise.race([
    once(child, 'exit').then(() => false),
    sleep(Math.min(timeoutMs, LONGEST_TIMER_MS), true, { signal: timer.signal }),
  ]).finally(() => timer.abort());
  const seconds = (performance.now() - started) / 1000;
  // Also after a command that ended by itself: a server that it left would answer the next try with old code.
  if (timedOut || !sparesDaemons) await endProcesses(mark, child.pid);
  leaders.delete(mark);
  await Promise.race([closed, sleep(LAST_OUTPUT_MS)]);
  const { exitCode } = child;
  return {
    verdict: timedOut ? 'timed out' : exitCode === 0 ? 'passed' : 'failed',
    exitCode,
    seconds,
    output: output.slice(-keptCharacters),
  };
}

function serve(scratch: string): void {
  const end = (): void =>
    void Promise.all([
      ...[...leaders].map(([mark, leader]) => endProcesses(mark, leader)),
      endProcesses(scratch),
    ]).finally(() => {
      removeTree(scratch);
      process.exit();
    });
  for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, end);
  if (!process.connected) return end();
  process.on('message', ({ id, body }: Numbered<RunRequest>) => {
    run(innerMark(scratch, id), body).then(
      (outcome) => reply(id, outcome),
      (error: unknown) => reply(id, { problem: `the command cannot start: ${messageOf(error)}` }),
    );
  });
  reply(GREETING_ID, { scratch });
}

try {
  serve(realpathSync(mkdtempSync(join(tmpdir(), 'faultline-check-'))));
} catch (error) {
  reply(GREETING_ID, {
    problem: `cannot make a folder in ${tmpdir()} (TMPDIR): ${describeFileError(error)}`,
  });
}
