import { existsSync } from 'node:fs';
import { lstat, readdir, readFile, readlink } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { describeFileError, InputError } from '@faultline/errors';

export type ProjectFile =
  | { type: 'folder' }
  | { type: 'file'; mode: number; size: number; modifiedMs: number }
  /** `target` is a real path. */
  | { type: 'link'; target: string }
  /** The copy borrows these, so that git works there however long the history is. */
  | { type: 'git objects' };

const MAX_FILES = 200_000;
const MAX_BYTES = 4 * 2 ** 30;

/** A linked work tree's `.git` is a file, through which git in the copy would write to the user's repository. */
async function isForeignGitLink(path: string, root: string): Promise<boolean> {
  const target = /^gitdir: (.*)/.exec(await readFile(path, 'utf8'))?.[1];
  return target !== undefined && (isAbsolute(target) || !isWithin(root, join(dirname(path), target)));
}

/**
 * What a copy of the project must hold, by real path, with each folder before its content. That includes whatever its
 * links lead to, since a command could write through them.
 */
export async function listProject(
  root: string,
  scratch: string,
  warn: (message: string) => void,
  signal?: AbortSignal,
): Promise<Map<string, ProjectFile>> {
  const files = new Map<string, ProjectFile>();
  let bytes = 0;

  async function addLink(path: string): Promise<void> {
    const written = await readlink(path);
    const target = destinationOf(isAbsolute(written) ? written : dirname(path) + sep + written);
    files.set(path, { type: 'link', target });
    if (isWithin(root, target)) return;
    if (isWithin(target, root))
      warn(`${path} leads above the project, and the copy has only the project there`);
    else await add(target);
  }

  async function addEntry(path: string): Promise<void> {
    const status = await lstat(path);
    const inGit = path.split(sep).includes('.git') && existsSync(join(path, '../HEAD'));
    if (status.isSymbolicLink()) return addLink(path);
    if (status.isDirectory()) {
      if (inGit && basename(path) === 'objects') return void files.set(path, { type: 'git objects' });
      if (inGit && ['worktrees', 'lfs'].includes(basename(path))) return;
      const names = await readdir(path);
      files.set(path, { type: 'folder' });
      for (const name of names) await add(join(path, name));
    } else if (!status.isFile()) warn(`the copy leaves out ${path}: not a regular file`);
    else if (basename(path) === '.git' && (await isForeignGitLink(path, root)))
      warn(`the copy leaves out ${path}, which leads to a repository outside it`);
    else {
      bytes += status.size;
      files.set(path, { type: 'file', mode: status.mode, size: status.size, modifiedMs: status.mtimeMs });
    }
  }

  async function add(path: string): Promise<void> {
    signal?.throwIfAborted();
    if (files.size > MAX_FILES || bytes > MAX_BYTES)
      throw new InputError(
        `${root} is too large to copy: over ${MAX_FILES.toLocaleString('en')} files or ${MAX_BYTES / 2 ** 30} GiB, at ${path}. Name a smaller folder with --root`,
      );
    if (files.has(path) || path === scratch) return;
    await addEntry(path).catch((error: unknown) => {
      if (error instanceof InputError || signal?.aborted) throw error;
      warn(`the copy leaves out ${path}: ${describeFileError(error)}`);
    });
  }

  await add(root);
  return files;
}
