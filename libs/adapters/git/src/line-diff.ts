import { diffArrays } from 'diff';

/** Indexes, from 0, of neighbouring lines that were taken out, and of those that came in their place. */
export interface Hunk {
  /** Where it stands among the old lines. */
  start: number;
  removed: number[];
  added: number[];
}

/** Finding the shortest edit takes time that grows with its square. */
const MAX_EDITS = 3000;

/** Compares decoded lines, so that encodings and line endings play no part. Undefined if they differ in thousands. */
export function diffLines<Line>(before: Line[], after: Line[], maxEdits = MAX_EDITS): Hunk[] | undefined {
  const parts = diffArrays(before, after, { maxEditLength: maxEdits });
  if (!parts) return undefined;
  const hunks: Hunk[] = [];
  let [old, current] = [0, 0];
  let hunk: Hunk | undefined;
  for (const { added, removed, count } of parts) {
    if (!added && !removed) {
      [old, current, hunk] = [old + count, current + count, undefined];
      continue;
    }
    if (!hunk) hunks.push((hunk = { start: old, removed: [], added: [] }));
    for (let line = 0; line < count; line++) {
      if (added) hunk.added.push(current++);
      else hunk.removed.push(old++);
    }
  }
  return hunks;
}
