import { spawnSync } from 'node:child_process';

/** A zombie counts as ended: a container may have nothing that collects it. */
export function isRunning(pid: number): boolean {
  return /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout);
}
