import { InputError } from '@faultline/errors';
import type { Commit } from '@faultline/git';

const DEFAULT_MONTHS = 24;
const DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)?)?$/;

/** A main line, cut at a date. */
export interface Period {
  at: Date;
  until: Date;
  earlier: Commit[];
  later: Commit[];
}

export const dayOf = (date: Date): string => date.toISOString().slice(0, 10);
export const dateOf = ({ seconds }: Commit): Date => new Date(seconds * 1000);

/** In UTC, unless it names another zone. */
function parseDate(text: string): Date {
  const [, day, time, , zone] = DATE.exec(text) ?? [];
  const date = new Date(time && !zone ? `${text}Z` : text);
  if (!day || Number.isNaN(date.getTime()) || dayOf(new Date(day)) !== day)
    throw new InputError(`--at: ${JSON.stringify(text)} is not a date such as 2023-01-31`);
  return date;
}

function monthsAfter(date: Date, months: number): Date {
  const moved = new Date(date);
  moved.setUTCMonth(moved.getUTCMonth() + months);
  if (Number.isNaN(moved.getTime())) throw new InputError(`--months: ${Math.abs(months)} is too many`);
  return moved;
}

/** How many commits come before a date. Clocks can be wrong, so the cut is where the fewest are on the wrong side. */
function countBefore(mainLine: Commit[], date: Date): number {
  let [count, balance, best] = [0, 0, 0];
  for (const [index, commit] of mainLine.entries()) {
    balance += dateOf(commit) < date ? 1 : -1;
    if (balance > best) [count, best] = [index + 1, balance];
  }
  return count;
}

/** Without a date, the period ends with the newest commit. */
export function periodOf(mainLine: Commit[], date: string | undefined, months = DEFAULT_MONTHS): Period {
  const newest = dateOf(mainLine[mainLine.length - 1]);
  const at = date === undefined ? monthsAfter(newest, -months) : parseDate(date);
  const end = monthsAfter(at, months);
  const isOpen = date === undefined || end > newest;
  const count = countBefore(mainLine, at);
  return {
    at,
    until: isOpen ? new Date(Math.max(+newest, +at)) : end,
    earlier: mainLine.slice(0, count),
    later: mainLine.slice(count, isOpen ? undefined : countBefore(mainLine, end)),
  };
}
