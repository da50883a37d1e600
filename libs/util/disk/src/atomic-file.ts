import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { link, mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, describeFileError, InputError } from '@faultline/errors';

type Access = Pick<Stats, 'mode' | 'uid' | 'gid'>;

/** Drafts start with a dot, which no key or offset does, so one left by a killed process is never read. */
async function withDraft<T>(
  path: string,
  bytes: Uint8Array,
  publish: (draft: string) => Promise<T>,
  access?: Access,
): Promise<T> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${randomUUID()}`);
  try {
    const file = await open(draft, 'wx');
    try {
      if (access) {
        // Only root may give a file away, but anyone may keep its group.
        await file
          .chown(access.uid, access.gid)
          .catch(() => file.chown(-1, access.gid).catch(() => undefined));
        await file.chmod(access.mode);
      }
      await file.writeFile(bytes);
      await file.datasync();
    } finally {
      await file.close();
    }
    return await publish(draft);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Readers see the old content or the new, never a part. `access` gives the new file an owner and a mode. */
export function replaceFile(path: string, bytes: Uint8Array, access?: Access): Promise<void> {
  return withDraft(path, bytes, (draft) => rename(draft, path), access);
}

/** Of several processes that create one path, exactly one is told true. */
export function createFile(path: string, bytes: Uint8Array): Promise<boolean> {
  return withDraft(path, bytes, (draft) =>
    link(draft, path).then(
      () => true,
      (error: unknown) => (codeOf(error) === 'EEXIST' ? false : Promise.reject(error)),
    ),
  );
}

export function unlessMissing<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error: unknown) => (codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error)));
}

export async function checkFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (cause) {
    throw new InputError(`cannot use ${folder} (FAULTLINE_HOME): ${describeFileError(cause)}`, { cause });
  }
}
