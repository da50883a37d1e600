import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder } from '@faultline/testing';

/** Returns what a program printed, and throws if it failed. */
export const shell = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, FAULTLINE_HOME: temporaryFolder() },
  });

/** A fresh clone that has the uncommitted work too. */
export function copyCheckout() {
  const copy = createRepository();
  const files = shell(installedPath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0'))
    if (file && existsSync(installedPath(file))) cpSync(installedPath(file), join(copy.folder, file));
  copy.commit('copy');
  return copy;
}
