import { randomInt, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, utimes, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '@faultline/errors';
import { statusOf } from './file-lists';

const HEARTBEAT_MS = 5000;
/** The id of a process that was killed may since have gone to another. */
const ABANDONED_MS = 120_000;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function hasRival(folder: string, own: string): boolean {
  return readdirSync(folder).some((name) => {
    if (name === own) return false;
    const path = join(folder, name);
    const isLive =
      isRunning(parseInt(name, 10)) && Date.now() - (statusOf(path)?.mtimeMs ?? 0) < ABANDONED_MS;
    if (!isLive) rmSync(path, { force: true });
    return isLive;
  });
}

/** Does the work while no other caller with this folder does, in any process. Each leaves a claim, and yields if it then sees another. */
export async function withFolderLock<T>(
  folder: string,
  { signal, onWait }: { signal?: AbortSignal; onWait(): void },
  work: () => Promise<T>,
): Promise<T> {
  const name = `${process.pid}-${randomUUID()}`;
  const claim = join(folder, name);
  for (let round = 0; ; round++) {
    signal?.throwIfAborted();
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(claim, '');
    if (!hasRival(folder, name)) break;
    rmSync(claim, { force: true });
    if (round === 0) onWait();
    await sleep(randomInt(30, 150));
  }
  const heartbeat = setInterval(() => utimes(claim, new Date(), new Date(), () => undefined), HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(claim, { force: true });
  }
}
