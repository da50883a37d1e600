// Nothing here waits, so no other work of this thread, and no signal handler, comes between two of its steps.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { sha256 } from '@faultline/disk';
import { codeOf, describeFileError, Failure, InputError } from '@faultline/errors';
import type { FileChange, Patch } from './patch';

/** A draft lives for milliseconds, so an older one was left by a killed process. */
const ABANDONED_AFTER_MS = 30_000;

interface Draft {
  change: FileChange;
  /** The file, through any links. */
  real: string;
  path: string;
}

const conflictIn = ({ path }: FileChange): Failure =>
  new Failure('conflict', `${path} has changed since it was read, so nothing was written`);

function naming<T>({ path }: FileChange, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    throw new InputError(`cannot write ${path}: ${describeFileError(cause)}`, { cause });
  }
}

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  // Only root may give a file away, but anyone may keep its group.
  for (const owner of [uid, -1])
    try {
      return fs.fchownSync(descriptor, owner, gid);
    } catch {
      continue;
    }
}

/** A file has one name for its draft, which is therefore also a lock against other threads and processes. */
function writeDraft(change: FileChange, bytes: Uint8Array): Draft {
  const real = fs.realpathSync.native(change.path);
  // Renaming over a read-only file would succeed.
  fs.accessSync(real, fs.constants.W_OK);
  const path = join(dirname(real), `.faultline-${sha256(Buffer.from(basename(real))).slice(0, 16)}`);
  const left = fs.lstatSync(path, { throwIfNoEntry: false });
  if (left && Date.now() - left.mtimeMs > ABANDONED_AFTER_MS) fs.rmSync(path, { force: true });
  let descriptor: number;
  try {
    descriptor = fs.openSync(path, 'wx');
  } catch (error) {
    throw codeOf(error) === 'EEXIST'
      ? new Failure('conflict', `${change.path} is being changed by another patch, so nothing was written`)
      : error;
  }
  try {
    const status = fs.statSync(real);
    keepOwner(descriptor, status);
    fs.fchmodSync(descriptor, status.mode);
    fs.writeFileSync(descriptor, bytes);
    fs.fdatasyncSync(descriptor);
  } catch (error) {
    fs.rmSync(path, { force: true });
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
  return { change, real, path };
}

function publish({ change, real, path }: Draft): void {
  naming(change, () => fs.renameSync(path, real));
}

/** Writes every file or none. It is a conflict if a file is no longer as it was read. */
export function applyPatch(patch: Patch): void {
  const pending: Draft[] = [];
  const written: FileChange[] = [];
  try {
    for (const change of patch) pending.push(naming(change, () => writeDraft(change, change.after)));
    for (const { change, real } of pending)
      if (!naming(change, () => fs.readFileSync(real)).equals(change.before)) throw conflictIn(change);
    for (; pending.length > 0; pending.shift()) {
      publish(pending[0]);
      written.push(pending[0].change);
    }
  } catch (error) {
    for (const { path } of pending) fs.rmSync(path, { force: true });
    for (const change of written) publish(naming(change, () => writeDraft(change, change.before)));
    throw error;
  }
}
