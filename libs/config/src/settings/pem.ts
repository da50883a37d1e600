import { readFileSync } from 'node:fs';
import { describeFileError, InputError } from '@faultline/errors';

/** A certificate or key that a setting names, if it is set. */
export function readPem(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (cause) {
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  }
}
