// Which names fixes keep coming back to, against how common they are.
import { isTestPath } from '@faultline/java';
import type { FileEdits } from './edits';
import type { PastCommit } from './past';

const NAME = /[A-Za-z_$][\w$]{2,}/g;
/** Counting the names on every line of a history would double the time that it takes to read. */
const SAMPLE_ONE_IN = 8;
const LARGEST_NAMING_FIX = { files: 5, lines: 60 };
/** A name starts as if it had been in this many fixes, and had been expected in as many. */
const PRIOR_FIXES = 1;

export const namesIn = (line: string): string[] => [...new Set(line.match(NAME))];

/** A piece of a string keeps the whole alive, which here is a block of git's output. */
const detached = (name: string): string => Buffer.from(name, 'latin1').toString('latin1');

/** A line is sampled by its key, so that it is taken off the count again when it goes. */
export function countNames(counts: Map<string, number>, files: FileEdits[]): void {
  const count = (lines: { key: number; text?: string }[], step: number): void => {
    for (const { key, text = '' } of lines) {
      if (key % SAMPLE_ONE_IN !== 0) continue;
      for (const name of namesIn(text)) {
        const before = counts.get(name);
        if ((before ?? 0) + step <= 0) counts.delete(name);
        else counts.set(before ? name : detached(name), (before ?? 0) + step);
      }
    }
  };
  for (const { edits } of files) {
    for (const { removed, added } of edits) {
      count(added, 1);
      count(removed, -1);
    }
  }
}

/** Ask before the edits are applied. A large fix does not say which of its names were at fault. */
export function fixedNamesOf(files: FileEdits[]): string[] {
  const code = files.filter(({ path }) => path !== undefined && !isTestPath(path));
  const lines = code
    .flatMap(({ edits }) => edits)
    .flatMap(({ removed, added }) => [
      ...removed.filter(({ isKept }) => !isKept),
      ...added.filter(({ trace }) => !trace),
    ]);
  if (code.length > LARGEST_NAMING_FIX.files || lines.length > LARGEST_NAMING_FIX.lines) return [];
  return namesIn(lines.map(({ text }) => text).join(' ')).map(detached);
}

export interface FixedName {
  name: string;
  fixes: PastCommit[];
  /** The logarithm of how much more often it was in a fix than its share of the code suggests. */
  lift: number;
}

/** `weightOf` lets old fixes count for less. */
export function fixedNamesAmong(
  commits: PastCommit[],
  counts: Map<string, number>,
  weightOf: (commit: PastCommit) => number,
): (name: string) => FixedName {
  const fixesOf = new Map<string, PastCommit[]>();
  let [fixedTotal, total] = [0, 1];
  for (const commit of commits) {
    fixedTotal += weightOf(commit) * commit.fixedNames.length;
    for (const name of commit.fixedNames) if (!fixesOf.get(name)?.push(commit)) fixesOf.set(name, [commit]);
  }
  for (const count of counts.values()) total += count;
  const known = new Map<string, FixedName>();
  return (name) => {
    const before = known.get(name);
    if (before) return before;
    const fixes = fixesOf.get(name) ?? [];
    const found = fixes.reduce((sum, commit) => sum + weightOf(commit), 0);
    const expected = (fixedTotal * (counts.get(name) ?? 0)) / total;
    const fixedName = { name, fixes, lift: Math.log((found + PRIOR_FIXES) / (expected + PRIOR_FIXES)) };
    known.set(name, fixedName);
    return fixedName;
  };
}
