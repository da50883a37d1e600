import { diffLines, type PatchHunk } from '@faultline/git';
import { keyOf, NO_CODE } from './line-keys';
import type { FilePast, Trace } from './past';

/** A line of code that a commit took out. */
export interface Removed {
  key: number;
  trace: Trace;
  /** Unknown where the edit was worked out from keys. */
  text?: string;
  /** It lives on in an added line. */
  isKept: boolean;
}

/** A line that a commit put in. */
export interface Added {
  key: number;
  text: string;
  /** Set once it is known where the line came from. */
  trace?: Trace;
}

export interface Edit {
  start: number;
  removedCount: number;
  /** Lines of code alone. */
  removed: Removed[];
  added: Added[];
  /** Code or not. */
  allAdded: Added[];
}

export interface FileEdits {
  oldPath?: string;
  path?: string;
  before: FilePast;
  edits: Edit[];
  isMiscounted: boolean;
}

/** Past this, the lines are matched by their keys alone, as moved lines are. */
const MAX_DIFF_EDITS = 500;

function editOf(
  { keys, traces }: FilePast,
  start: number,
  removedCount: number,
  allAdded: Added[],
  removedTexts: string[] = [],
): Edit {
  const removed: Removed[] = [];
  for (let at = start; at < start + removedCount; at++) {
    if (keys[at] !== NO_CODE)
      removed.push({ key: keys[at], trace: traces[at], text: removedTexts[at - start], isKept: false });
  }
  return { start, removedCount, removed, allAdded, added: allAdded.filter(({ key }) => key !== NO_CODE) };
}

const addedOf = (text: string): Added => ({ key: keyOf(text), text, trace: undefined });

export function editsOfHunks(before: FilePast, hunks: PatchHunk[]): Edit[] {
  return hunks.map(({ start, removed, added }) =>
    editOf(before, start, removed.length, added.map(addedOf), removed),
  );
}

/** The edits that turn a file into these lines. */
export function editsToward(before: FilePast, lines: string[]): Edit[] {
  if (lines.length === before.keys.length && lines.every((line, at) => keyOf(line) === before.keys[at]))
    return [];
  const after = lines.map(addedOf);
  const keys = after.map(({ key }) => key);
  const hunks = before.keys.length > 0 ? diffLines(before.keys, keys, MAX_DIFF_EDITS) : undefined;
  if (!hunks) return [editOf(before, 0, before.keys.length, after)];
  return hunks.map(({ start, removed, added }) =>
    editOf(
      before,
      start,
      removed.length,
      added.map((index) => after[index]),
    ),
  );
}
