import { InputError } from '@faultline/errors';
import { printable } from '@faultline/reports';
import type { CommonOptions } from './program/options';
import { note, printResult } from './terminal/output';

export type RemoveOptions = CommonOptions & { all?: boolean };

interface Removable {
  all(): Promise<string[]>;
  /** Returns what it has removed. */
  remove(name: string): Promise<string[]>;
}

const describe = (removed: string[]): string => printable(`Removed ${removed.join(', ') || 'nothing'}`);

export function printRemoved(format: string, removed: string[]): Promise<void> {
  return printResult(format, { removed }, () => describe(removed));
}

/** The `remove` of every family of stored things. */
export async function removeEach(
  named: string[],
  { all, format }: RemoveOptions,
  things: Removable,
): Promise<void> {
  if (Boolean(all) === named.length > 0) throw new InputError('either name what to remove, or give --all');
  const removed: string[] = [];
  try {
    for (const name of new Set(all ? await things.all() : named))
      removed.push(...(await things.remove(name)));
  } catch (error) {
    if (removed.length > 0) note(describe(removed));
    throw error;
  }
  await printRemoved(format, removed);
}
