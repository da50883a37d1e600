import { type Labelled, tiesOf } from './classification';

// What a reader meets who goes down one ranked list. Tied lines come in random order, and each figure is the
// expectation over those orders.

/** The chance that the first `count` lines hold a buggy one. */
export function hitWithin(lines: Labelled, count: number): number {
  let room = count;
  for (const { buggy, clean } of tiesOf(lines)) {
    if (buggy === 0) {
      room -= clean;
      continue;
    }
    let allClean = 1;
    for (let read = 0; read < Math.min(room, clean + 1); read++)
      allClean *= (clean - read) / (clean + buggy - read);
    return 1 - allClean;
  }
  return 0;
}

/** The share of the buggy lines that is found by reading `share` of the lines. */
export function recallAtEffort(lines: Labelled, share: number): number {
  let [room, found, all] = [share * lines.scores.length, 0, 0];
  for (const { buggy, clean } of tiesOf(lines)) {
    found += buggy * Math.min(1, Math.max(0, room / (buggy + clean)));
    all += buggy;
    room -= buggy + clean;
  }
  return found / all;
}

/** How many lines are read up to and including the `nth` buggy one. */
function linesUntil(lines: Labelled, nth: number): number {
  let [read, wanted] = [0, nth];
  for (const { buggy, clean } of tiesOf(lines)) {
    if (wanted <= buggy) return read + (wanted * (buggy + clean + 1)) / (buggy + 1);
    wanted -= buggy;
    read += buggy + clean;
  }
  return NaN;
}

/** The share of the lines that is read until `share` of the buggy ones are found. */
export function effortAtRecall(lines: Labelled, share: number): number {
  const buggy = Array.from(lines.labels).filter(Boolean).length;
  return linesUntil(lines, Math.ceil(share * buggy - 1e-9)) / lines.scores.length;
}

export function cleanBeforeFirstHit(lines: Labelled): number {
  return linesUntil(lines, 1) - 1;
}
