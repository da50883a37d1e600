import { readdirSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { codeOf, describeFileError, InputError } from '@faultline/errors';
import { escapeOf } from './boundary';

export interface Skipped {
  path: string;
  reason: string;
}

interface FoundFile {
  path: string;
  /** The path that was asked for. The same as `path` for a file that was named itself. */
  root: string;
}

/** Whether to leave out a file or folder met below `root`. */
type PathFilter = (path: string, isFolder: boolean, root: string) => boolean | Promise<boolean>;

export const isJavaPath = (path: string): boolean => /\.java$/i.test(path);

/**
 * The Java files under each root, sorted, each once. A root that does not exist is an error.
 * Links are followed: anywhere or, given `boundaryOf`, only within the folder that it names for a root.
 */
export async function findJavaFiles(
  roots: string[],
  leavesOut: PathFilter = () => false,
  boundaryOf?: (root: string) => string,
): Promise<{ files: FoundFile[]; skipped: Skipped[] }> {
  const files: FoundFile[] = [];
  const skipped: Skipped[] = [];
  const seen = new Set<string>();
  const links: FoundFile[] = [];

  async function visit(path: string, root: string, isFolder: boolean, known?: string): Promise<void> {
    const real = known ?? (await realpath(path));
    const reason = known === undefined && boundaryOf && escapeOf(path, boundaryOf(root));
    if (reason) return void skipped.push({ path, reason });
    if (seen.has(real)) return;
    seen.add(real);
    if (!isFolder) return void files.push({ path, root });
    const entries = readdirSync(path, { withFileTypes: true });
    // Joining is most of a walk's work, so it is done once for a folder.
    const [prefix, realPrefix] = [path, real].map((folder) => join(folder, '_').slice(0, -1));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const child = prefix + entry.name;
      if (entry.isSymbolicLink()) links.push({ path: child, root });
      else if (entry.name !== '.git')
        await consider(child, root, entry.isDirectory(), realPrefix + entry.name);
    }
  }
  async function consider(path: string, root: string, isFolder: boolean, real?: string): Promise<void> {
    if ((!isFolder && !isJavaPath(path)) || (await leavesOut(path, isFolder, root))) return;
    await visit(path, root, isFolder, real).catch((error: unknown) =>
      skipped.push({ path, reason: `unreadable: ${describeFileError(error)}` }),
    );
  }

  for (const root of roots) {
    try {
      await visit(root, root, (await stat(root)).isDirectory());
    } catch (cause) {
      if (codeOf(cause) === 'ENOENT' || codeOf(cause) === 'ENOTDIR')
        throw new InputError(`${root}: ${describeFileError(cause)}`, { cause });
      skipped.push({ path: root, reason: `unreadable: ${describeFileError(cause)}` });
    }
  }
  // Last, so that a file is known by its own path and not by a link's.
  for (const { path, root } of links) {
    try {
      const isFolder = (await stat(path)).isDirectory();
      const isLoop =
        isFolder && ((await realpath(join(path, '..'))) + sep).startsWith(join(await realpath(path), sep));
      if (!isLoop) await consider(path, root, isFolder);
      else if (!(await leavesOut(path, true, root)))
        skipped.push({ path, reason: 'symbolic link loop: it leads to a folder that holds it' });
    } catch (error) {
      const matters = isJavaPath(path) || codeOf(error) === 'ELOOP';
      if (matters && !(await leavesOut(path, false, root)))
        skipped.push({ path, reason: `unreadable: ${describeFileError(error)}` });
    }
  }
  return { files, skipped };
}
