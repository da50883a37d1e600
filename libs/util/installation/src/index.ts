import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('Faultline cannot find its own package.json');
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A file that ships with Faultline, wherever it is installed and whether or not this code is bundled. */
export function installedPath(...parts: string[]): string {
  return join(root, ...parts);
}

/** Changes whenever the code does, even within one version. */
export function installedBuild(): string {
  return readFileSync(installedPath('dist', 'sources.sha256'), 'utf8');
}

export function installedVersion(): string {
  return (JSON.parse(readFileSync(installedPath('package.json'), 'utf8')) as { version: string }).version;
}
