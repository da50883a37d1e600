import { readFileSync, statSync } from 'node:fs';
import { describeFileError, InputError } from '@faultline/errors';
import { decodeSource } from '../decode';

export const MAX_SOURCE_BYTES = 2 * 1024 * 1024;

export async function decodeWithinLimit(size: number, read: () => Promise<Buffer>): Promise<string> {
  if (size > MAX_SOURCE_BYTES)
    throw new InputError(`too large: over the limit of ${MAX_SOURCE_BYTES / 2 ** 20} MiB`);
  return decodeSource(await read());
}

/** Throws an InputError whose message is the reason alone, without the path. */
export async function readSourceFile(path: string): Promise<string> {
  try {
    // For files of this size, the trips through the thread pool take longer than the reading.
    const status = statSync(path);
    // Reading a pipe or a device might never end.
    if (!status.isFile()) throw new InputError('not a regular file');
    return await decodeWithinLimit(status.size, () => Promise.resolve(readFileSync(path)));
  } catch (cause) {
    throw cause instanceof InputError
      ? cause
      : new InputError(`unreadable: ${describeFileError(cause)}`, { cause });
  }
}
