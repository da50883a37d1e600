import { readFileSync } from 'node:fs';
import { describeFileError, InputError } from '@faultline/errors';

/** A certificate or key that a setting names, if it is set. */
export function readPem(path: string | undefined): Buffer | undefined {
  if (path === undefined) return undefined;
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  }
  if (bytes.toString().trim() === '') throw new InputError(`${path}: the file is empty`);
  return bytes;
}
