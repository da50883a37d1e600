import { statSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import type { CheckPlan } from '@faultline/builds';
import { isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import type { KnownFix } from './known-fixes';

/** A table's empty cell is no value. */
function textField({ fields, origin }: KnownFix, name: string): string | undefined {
  const value = fields[name];
  if (value === undefined || value === null || Number.isNaN(value)) return undefined;
  if (typeof value !== 'string') throw new InputError(`${origin}: ${name} must be text`);
  return value.trim() ? value : undefined;
}

export const hasCheck = ({ fields: { check } }: KnownFix): boolean =>
  typeof check === 'string' && check.trim() !== '';

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** What the fields `check`, `check_root` and `path` ask for. Undefined for a record without a check. */
export function checkPlanOf(fix: KnownFix): CheckPlan | undefined {
  const { origin, path, dataPath } = fix;
  const [command, folder] = [textField(fix, 'check'), textField(fix, 'check_root')];
  if (command === undefined) return undefined;
  if (!path)
    throw new InputError(`${origin}: a check needs the field path, which says where the source goes`);
  const root = resolve(dirname(dataPath), folder ?? '.');
  const file = resolve(root, path);
  if (isAbsolute(path) || file === root || !isWithin(root, file))
    throw new InputError(
      `${origin}: path must be relative and stay inside the check's folder, but is ${path}`,
    );
  if (folder === undefined) return { command, path };
  if (!isFile(file)) throw new InputError(`${origin}: check_root and path lead to ${file}, which is no file`);
  return { command, path: file, root };
}
