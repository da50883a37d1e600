// Ending and removing whatever a command left behind.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Starts with the scratch folder. Every process of a try inherits it, even a daemon that leaves its group. */
export const MARK_VARIABLE = 'CHECKED_BY_FAULTLINE';

/** For one command among several. Its processes also end with those of the outer mark. */
export const innerMark = (outer: string, id: number | ''): string => `${outer}#${id}`;

const MAX_ROUNDS = 200;
const ROUND_MS = 10;

interface ProcessEntry {
  pid: number;
  parent: number;
  session: number;
  startTicks: number;
}

/** Empty for a process that has just ended, or that is another user's. */
function readProcessFile(pid: number | string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** None for a zombie. */
function entryOf(pid: number): ProcessEntry[] {
  const status = readProcessFile(pid, 'stat');
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  if (!status || fields[0] === 'Z') return [];
  return [{ pid, parent: Number(fields[1]), session: Number(fields[3]), startTicks: Number(fields[19]) }];
}

/** The processes in the command's session or with its mark, and their descendants. Linux only. */
function processesOf(mark: string, leader: number | undefined): number[] {
  const [self] = entryOf(process.pid);
  if (!self) return [];
  const younger = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((name) => entryOf(Number(name)))
    .filter(({ startTicks }) => startTicks >= self.startTicks);
  const isMarked = (pid: number): boolean => {
    const environment = readProcessFile(pid, 'environ');
    return [`${mark}\0`, innerMark(mark, '')].some((value) =>
      environment.includes(`${MARK_VARIABLE}=${value}`),
    );
  };
  const found = new Set(younger.filter(({ pid, session }) => session === leader || isMarked(pid)));
  for (const { pid } of found) for (const entry of younger) if (entry.parent === pid) found.add(entry);
  return [...found].map(({ pid }) => pid);
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** `leader` is the command's shell, which leads a process group. */
export async function endProcesses(mark: string, leader?: number): Promise<void> {
  // Listed first, while each still has its parent.
  let left = processesOf(mark, leader);
  if (leader && process.platform === 'win32') spawnSync('taskkill', ['/pid', String(leader), '/t', '/f']);
  else if (leader) kill(-leader);
  for (let round = 0; left.length > 0 && round < MAX_ROUNDS; round++) {
    left.forEach(kill);
    await sleep(ROUND_MS);
    left = processesOf(mark, leader);
  }
}

function unlock(path: string): void {
  if (!lstatSync(path).isDirectory()) return;
  chmodSync(path, 0o700);
  for (const name of readdirSync(path)) unlock(join(path, name));
}

/** Follows no link, and removes folders that a command made read-only. */
export function removeTree(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    if (existsSync(path)) unlock(path);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  }
}
