import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installedPath } from '@faultline/installation';
import { quantile } from '@faultline/metrics';

export interface Workbench {
  scratch: string;
  rows(split: string): string;
}

/** Two ways to do the same work. Each returns one number for each figure. */
export interface Pair {
  /** The ratio is ours over the peer's; for a cost, such as time, it is the other way round. */
  figures: { name: string; unit: string; isCost?: boolean }[];
  ours(): Promise<number[]>;
  peer(): Promise<number[]>;
  /** For work so long that repeating it adds little. */
  maxRepeats?: number;
}

export interface Comparison {
  name: string;
  unit: string;
  ours: number;
  peer: number;
  ratio: number;
}

export const percentile = (values: number[], share: number): number =>
  quantile(Float64Array.from(values).sort(), share);

/** In turns, so that a machine whose speed drifts treats both sides alike. */
export async function compare(
  { figures, ours, peer, maxRepeats = Infinity }: Pair,
  repeats: number,
): Promise<Comparison[]> {
  const turns: number[][][] = [];
  while (turns.length < Math.min(repeats, maxRepeats)) {
    turns.push([await ours(), await peer()]);
    console.error(
      `${figures[0].name}: ${turns[turns.length - 1].map(([first]) => first.toPrecision(4)).join(' and ')} ${figures[0].unit}`,
    );
  }
  return figures.map(({ name, unit, isCost }, figure) => {
    const [our, their] = [0, 1].map((side) =>
      percentile(
        turns.map((turn) => turn[side][figure]),
        0.5,
      ),
    );
    return { name, unit, ours: our, peer: their, ratio: isCost ? their / our : our / their };
  });
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function outputOf(command: string, args: string[], env: object = {}): Promise<string> {
  return (await promisify(execFile)(command, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 30 }))
    .stdout;
}

export const FAULTLINE = installedPath('bin/faultline');

export const homeOf = ({ scratch }: Workbench): object => ({ FAULTLINE_HOME: join(scratch, 'home') });

export function faultline(bench: Workbench, args: string[], env: object = {}): Promise<string> {
  return outputOf(FAULTLINE, args, { ...homeOf(bench), ...env });
}

/** Of a process and its children. Linux only. */
export function residentMiB(pid: number | string): number {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    return children.reduce((sum, child) => sum + residentMiB(child), own);
  } catch {
    return 0;
  }
}

/** Runs a command of Faultline, and samples its memory as it goes. */
export async function watched(
  bench: Workbench,
  args: string[],
): Promise<{ seconds: number; memory: number[] }> {
  const child = spawn(FAULTLINE, args, { env: { ...process.env, ...homeOf(bench) }, stdio: 'ignore' });
  const memory: number[] = [];
  const sampler = setInterval(() => memory.push(residentMiB(child.pid ?? 0)), 200);
  const seconds = await secondsOf(() => once(child, 'exit'));
  clearInterval(sampler);
  if (child.exitCode !== 0) throw new Error(`faultline ${args.join(' ')} failed`);
  return { seconds, memory };
}
