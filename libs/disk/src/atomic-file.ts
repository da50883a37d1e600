import { randomUUID } from 'node:crypto';
import { link, mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, describeFileError, InputError } from '@faultline/errors';

/** Drafts start with a dot, which no key or offset does, so one left by a killed process is never read. */
async function withDraft<T>(
  path: string,
  bytes: Uint8Array,
  publish: (draft: string) => Promise<T>,
): Promise<T> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${randomUUID()}`);
  try {
    const file = await open(draft, 'wx');
    try {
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

/** Readers see the old content or the new, never a part. */
export function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  return withDraft(path, bytes, (draft) => rename(draft, path));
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
