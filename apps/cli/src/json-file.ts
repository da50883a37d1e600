import { replaceFile } from '@faultline/disk';
import { describeFileError, InputError } from '@faultline/errors';

export function writeJsonFile(path: string, value: object): Promise<void> {
  return replaceFile(path, Buffer.from(`${JSON.stringify(value, null, 2)}\n`)).catch((cause: unknown) => {
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  });
}
