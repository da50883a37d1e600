import { existsSync, mkdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '@faultline/errors';
import { MARK_VARIABLE } from '../commands/leftovers';
import { batchCommandOf, findProgram } from '../commands/programs';
import { WatchdogProcess } from '../commands/watchdog-process';
import type { ToolRun } from './build-model';

const KEPT_OUTPUT_CHARACTERS = 4_000_000;

export interface WatchedRun extends ToolRun {
  /** A variable that is undefined in `env` is unset. */
  run(
    program: string,
    args: string[],
    options: { cwd: string; env?: NodeJS.ProcessEnv; timeoutMs?: number },
  ): ReturnType<ToolRun['run']>;
  /** The user's, with a mark. On Linux, a process that is spawned with it ends with the run, as do its children. */
  environment: NodeJS.ProcessEnv;
  /** Ends every process and removes `scratch`. Programs that are under way reject. */
  close(): Promise<void>;
}

function commandOf(
  program: string,
  args: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): { command: string; args?: string[] } {
  const found = findProgram(program, cwd, env);
  if (found === undefined) {
    const path = resolve(cwd, program);
    if (basename(program) === program)
      throw new InputError(`${program} was not found: install it, and put it on PATH`);
    if (!existsSync(path)) throw new InputError(`${program} was not found`);
    // A wrapper loses its mode in a zip file, or in a commit from Windows.
    return { command: '/bin/sh', args: [path, ...args] };
  }
  const isBatchFile = process.platform === 'win32' && /\.(cmd|bat)$/i.test(found);
  return isBatchFile ? { command: batchCommandOf(found, args) } : { command: found, args };
}

/** Any number of programs may run at once. The `env` of each is added to the user's. */
export async function openToolRun({
  cacheFolder,
  signal,
}: {
  cacheFolder: string;
  signal?: AbortSignal;
}): Promise<WatchedRun> {
  signal?.throwIfAborted();
  mkdirSync(cacheFolder, { recursive: true });
  const watchdog = await WatchdogProcess.start();
  const environment = { ...process.env, [MARK_VARIABLE]: watchdog.scratch };
  let closing: Promise<void> | undefined;
  // Whoever calls `close` hears of its failure.
  const abort = (): void => void close().catch(() => undefined);
  function close(): Promise<void> {
    signal?.removeEventListener('abort', abort);
    return (closing ??= watchdog.close());
  }
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) await close();
  signal?.throwIfAborted();

  const run: WatchedRun['run'] = async (program, args, { cwd, env: added, timeoutMs }) => {
    const env = { ...environment, PWD: resolve(cwd), ...added };
    const { exitCode, output, verdict } = await watchdog
      .run({
        ...commandOf(program, args, cwd, env),
        cwd: resolve(cwd),
        env,
        // Infinity does not survive JSON.
        timeoutMs: Math.min(timeoutMs ?? Infinity, Number.MAX_SAFE_INTEGER),
        keptCharacters: KEPT_OUTPUT_CHARACTERS,
        sparesDaemons: true,
      })
      .finally(() => signal?.throwIfAborted());
    return { exitCode, output, timedOut: verdict === 'timed out' };
  };
  return { scratch: watchdog.scratch, cacheFolder, environment, run, close };
}
