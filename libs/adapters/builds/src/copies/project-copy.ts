import { isUtf8 } from 'node:buffer';
import * as fs from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import { destinationOf } from '@faultline/disk';
import { codeOf, describeFileError, Failure } from '@faultline/errors';
import { removeTree } from '../commands/leftovers';
import { listProject, type ProjectFile } from './project-files';
import { type Relocate, relocation } from './relocation';

type RegularFile = Extract<ProjectFile, { type: 'file' }>;

/** Every copied file is at least this old, so that a candidate is newer than any build output on the coarsest clock. */
const MIN_AGE_MS = 10_000;
/** Zip files, and so jars, cannot hold an earlier date. */
const EARLIEST_MS = Date.UTC(1981, 0);
const MAX_SCRIPT_BYTES = 2 ** 20;
const FILES_PER_PAUSE = 200;

/** Changes whenever the entry does. A folder's own times do not count, as its content is compared. */
function stampOf(path: string): string | undefined {
  const status = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!status || status.isDirectory()) return status && `folder ${status.mode}`;
  return [status.mode, status.ino, status.size, status.mtimeMs, status.ctimeMs].join();
}

/** A project's files under a scratch folder, each at its own absolute path, so that links and `..` keep their meaning. */
export class ProjectCopy {
  readonly relocate: Relocate;
  /** By the path in the copy. */
  private readonly stamps = new Map<string, string | undefined>();
  private readonly shiftMs: number;
  /** A root such as /app is also what many a URL starts with. */
  private readonly relocatesFiles: boolean;

  private constructor(
    root: string,
    private readonly mirror: string,
    private readonly files: Map<string, ProjectFile>,
    private readonly warn: (message: string) => void,
  ) {
    const real = destinationOf(resolve(root));
    this.relocate = relocation(root, this.pathOf(real));
    this.relocatesFiles = real.split(sep).length > 2;
    let newest = 0;
    for (const file of files.values()) if (file.type === 'file') newest = Math.max(newest, file.modifiedMs);
    // One shift for all keeps their order, which tells a build what is out of date.
    this.shiftMs = Math.max(0, newest + MIN_AGE_MS - Date.now());
  }

  /** Nothing is written until `restore`. */
  static async plan(
    root: string,
    scratch: string,
    warn: (message: string) => void,
    signal?: AbortSignal,
  ): Promise<ProjectCopy> {
    const files = await listProject(destinationOf(resolve(root)), scratch, warn, signal);
    return new ProjectCopy(root, join(scratch, 'copy'), files, warn);
  }

  holds(realPath: string): boolean {
    return this.files.has(realPath);
  }

  pathOf(realPath: string): string {
    return join(this.mirror, realPath.replace(/^(\w):/, '$1'));
  }

  /** Scripts and build files may name the project by its absolute path, and would then build or change the original. */
  contentFor(bytes: Buffer): Buffer {
    const isText = !bytes.includes(0) && isUtf8(bytes);
    return isText && this.relocatesFiles ? Buffer.from(this.relocate(bytes.toString())) : bytes;
  }

  /** Makes the copy equal the project, undoing whatever a command built, changed or removed. */
  async restore(signal?: AbortSignal): Promise<void> {
    this.removeChanged(this.mirror);
    let written = 0;
    for (const [original, file] of this.files) {
      const path = this.pathOf(original);
      if (this.stamps.has(path)) continue;
      if (++written % FILES_PER_PAUSE === 0) await pause();
      signal?.throwIfAborted();
      try {
        this.makeFolder(dirname(path));
        this.write(original, file, path);
      } catch (cause) {
        const problem = describeFileError(cause);
        if (!['ENOENT', 'EACCES'].includes(String(codeOf(cause))))
          throw new Failure('unavailable', `cannot copy ${original} to ${path}: ${problem}`, { cause });
        this.warn(`the copy leaves out ${original}: ${problem}`);
        this.files.delete(original);
      }
    }
  }

  private removeChanged(top: string): void {
    const intact = new Set<string>();
    const visit = (path: string): void => {
      const stamp = stampOf(path);
      if (stamp === undefined || stamp !== this.stamps.get(path)) return removeTree(path);
      intact.add(path);
      if (stamp.startsWith('folder')) for (const name of fs.readdirSync(path)) visit(join(path, name));
    };
    visit(top);
    for (const path of this.stamps.keys()) if (!intact.has(path)) this.stamps.delete(path);
  }

  private makeFolder(path: string): void {
    if (this.stamps.has(path)) return;
    if (path !== this.mirror) this.makeFolder(dirname(path));
    fs.mkdirSync(path);
    this.stamps.set(path, stampOf(path));
  }

  private write(original: string, file: ProjectFile, path: string): void {
    if (file.type === 'folder') return this.makeFolder(path);
    if (file.type === 'git objects') {
      // Left unstamped, so that it is made anew for each try.
      fs.mkdirSync(join(path, 'info'), { recursive: true });
      return fs.writeFileSync(join(path, 'info', 'alternates'), `${original}\n`);
    }
    if (file.type === 'link') fs.symlinkSync(this.pathOf(file.target), path);
    else this.writeFile(original, file, path);
    this.stamps.set(path, stampOf(path));
  }

  private writeFile(original: string, { mode, size, modifiedMs }: RegularFile, path: string): void {
    if (size <= MAX_SCRIPT_BYTES)
      fs.writeFileSync(path, this.contentFor(fs.readFileSync(original)), { mode });
    else fs.copyFileSync(original, path, fs.constants.COPYFILE_FICLONE);
    const seconds = Math.max(EARLIEST_MS, modifiedMs - this.shiftMs) / 1000;
    fs.utimesSync(path, seconds, seconds);
  }
}
