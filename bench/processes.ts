import { type ChildProcessWithoutNullStreams, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { installedPath } from '@faultline/installation';
import { secondsOf } from './compare';
import type { Workbench } from './workbench';

const FAULTLINE = installedPath('bin/faultline');
const SAMPLE_EVERY_MS = 200;

/** The user's own settings could change what is measured, or send its data to their servers. So could a cache. */
export function environmentWith(settings: object): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^FAULTLINE_(?!NATIVE_DIR)/.test(name));
  return { ...Object.fromEntries(inherited), FAULTLINE_CACHE_MB: '0', ...settings };
}

export async function outputOf(command: string, args: string[], settings: object = {}): Promise<string> {
  const options = { env: environmentWith(settings), maxBuffer: 2 ** 30 };
  return (await promisify(execFile)(command, args, options)).stdout;
}

export function faultline(bench: Workbench, args: string[], settings: object = {}): Promise<string> {
  return outputOf(FAULTLINE, args, { FAULTLINE_HOME: bench.home, ...settings });
}

export function startFaultline(
  bench: Workbench,
  args: string[],
  settings: object = {},
): ChildProcessWithoutNullStreams {
  return spawn(FAULTLINE, args, { env: environmentWith({ FAULTLINE_HOME: bench.home, ...settings }) });
}

/** Of a process and its children. Linux only. */
function residentMiB(pid: number | string): number {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    return children.reduce((sum, child) => sum + residentMiB(child), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

interface Usage {
  seconds: number;
  /** In MiB, at even intervals. */
  memory: number[];
}

export async function usageDuring(pid: number | undefined, work: () => Promise<unknown>): Promise<Usage> {
  const memory: number[] = [];
  const sampler = setInterval(() => memory.push(residentMiB(pid ?? 0)), SAMPLE_EVERY_MS);
  const seconds = await secondsOf(work).finally(() => clearInterval(sampler));
  if (!memory.some((size) => size > 0)) throw new Error('measuring memory needs the /proc of Linux');
  return { seconds, memory };
}

export async function usageOfCommand(
  bench: Workbench,
  args: string[],
  settings: object = {},
): Promise<Usage> {
  const child = startFaultline(bench, args, settings);
  let lastWords = '';
  child.stdout.resume();
  child.stderr.on('data', (chunk: Buffer) => (lastWords = chunk.toString()));
  const usage = await usageDuring(child.pid, () => once(child, 'close'));
  if (child.exitCode !== 0) throw new Error(`faultline ${args[0]} failed: ${lastWords.trim()}`);
  return usage;
}

/** Processes that are started meanwhile inherit the one core. Linux only. */
export async function onOneCore<Result>(work: () => Promise<Result>): Promise<Result> {
  const affinity = (...cores: string[]): Promise<string> =>
    outputOf('taskset', ['-pc', ...cores, String(process.pid)]);
  const [all] = /[\d,-]+$/.exec((await affinity()).trim()) ?? [''];
  await affinity(String(parseInt(all, 10)));
  return work().finally(() => affinity(all));
}

/** Runs a command in a project, with a cache beside it, and gives its JSON. Exit 1 only means that nothing was found. */
export async function inProject<Result>(bench: Workbench, folder: string, args: string[]): Promise<Result> {
  const env = environmentWith({
    FAULTLINE_HOME: bench.home,
    FAULTLINE_CACHE_DIR: join(folder, '../cache'),
    FAULTLINE_CACHE_MB: '256',
  });
  const child = spawn(FAULTLINE, [...args, '--format', 'json'], { cwd: folder, env });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (child.exitCode !== 0 && child.exitCode !== 1)
    throw new Error(`faultline ${args[0]} failed: ${stderr.trim().split('\n').slice(-3).join(' ')}`);
  return JSON.parse(stdout) as Result;
}
