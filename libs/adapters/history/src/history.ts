import { applyEdits } from './apply';
import { editsToward, type FileEdits } from './edits';
import { digestOfKeys, digestOfLines, NO_CODE, withoutLastIfEmpty } from './line-keys';
import { type FixedName, fixedNamesAmong } from './names';
import { type FilePast, NO_FILE, type Past, type PastCommit, type Trace, unionOf } from './past';
import { keepSameCode } from './same-code';

const DAY_SECONDS = 86_400;
const FIX_MEMORY_DAYS = 730;
/** As git judges a rename. */
const SHARE_OF_RENAMED = 0.5;

/** What happened to a file as it is now. Lines count from 1, and commits come oldest first. */
export interface FileHistory {
  commits: PastCommit[];
  /** Those that wrote or deleted code within the lines. */
  commitsBetween(first: number, last: number): PastCommit[];
  lastChangeOf(line: number): PastCommit | undefined;
  /** How many other lines of the repository hold the same code. */
  copiesOf(line: number): number;
  fixesOf(name: string): FixedName;
  /** Counted back from the newest commit. Without a commit, to where the history starts. */
  daysSince(commit: PastCommit | undefined): number;
}

export interface HistoryBounds {
  firstSeconds: number;
  lastSeconds: number;
  /** Whether a committed file is gone from the work tree, and so may be there under another name. */
  isGone: (path: string) => boolean;
}

/** Work that is not committed counts as one more commit, with an empty id. */
export const isUncommitted = ({ id }: PastCommit): boolean => id === '';

const codeKeysOf = ({ keys }: FilePast): Set<number> => new Set(keys.filter((key) => key !== NO_CODE));

/** A deletion above the first line is outside them. */
function commitsOf(traces: Trace[]): readonly number[] {
  const lists = new Set([traces[0]?.written ?? []]);
  for (const { written, cutAbove } of traces.slice(1)) lists.add(written).add(cutAbove);
  return unionOf([...lists]);
}

/** Lays a repository's past on its files as they are now. */
export class History {
  private readonly commits: PastCommit[];
  private readonly copies = new Map<number, number>();
  private readonly fixedName: (name: string) => FixedName;
  private gone?: { file: FilePast; keys: Set<number> }[];

  constructor(
    private readonly past: Past,
    private readonly bounds: HistoryBounds,
  ) {
    const uncommitted = { id: '', seconds: bounds.lastSeconds, files: 1, withTests: false, fixedNames: [] };
    this.commits = [...past.commits, uncommitted];
    for (const { keys } of past.files.values())
      for (const key of keys) if (key !== NO_CODE) this.copies.set(key, (this.copies.get(key) ?? 0) + 1);
    this.fixedName = fixedNamesAmong(past.commits, past.names, (commit) =>
      Math.exp(-this.daysSince(commit) / FIX_MEMORY_DAYS),
    );
  }

  /** `path` is from the top of the repository. */
  of(path: string, text: string[], digest = digestOfLines(text)): FileHistory {
    const lines = withoutLastIfEmpty(text);
    const committed = this.past.files.get(path) ?? this.renamedTo(this.edited(NO_FILE, lines));
    const { commits, keys, traces } =
      digestOfKeys(committed.keys) === digest ? committed : this.edited(committed, lines);
    const named = (indexes: readonly number[]): PastCommit[] => indexes.map((index) => this.commits[index]);
    const lastOf = (line: number): number => traces[line - 1]?.written.at(-1) ?? Infinity;
    const isNew = (line: number): boolean => lastOf(line) === this.past.commits.length;
    return {
      commits: named(commits),
      commitsBetween: (first, last) => named(commitsOf(traces.slice(first - 1, last))),
      lastChangeOf: (line) => this.commits[lastOf(line)],
      copiesOf: (line) => Math.max(0, (this.copies.get(keys[line - 1]) ?? 0) - (isNew(line) ? 0 : 1)),
      fixesOf: this.fixedName,
      daysSince: (commit) => this.daysSince(commit),
    };
  }

  /** For a history that is kept while files come and go. */
  forgetGoneFiles(): void {
    this.gone = undefined;
  }

  private daysSince(commit: PastCommit | undefined): number {
    const { firstSeconds, lastSeconds } = this.bounds;
    return Math.max(0, lastSeconds - (commit?.seconds ?? firstSeconds)) / DAY_SECONDS;
  }

  private edited(before: FilePast, lines: string[]): FilePast {
    const file: FileEdits = { before, edits: editsToward(before, lines), isMiscounted: false };
    keepSameCode([file]);
    return applyEdits(file, this.past.commits.length);
  }

  private renamedTo(file: FilePast): FilePast {
    this.gone ??= [...this.past.files]
      .filter(([path]) => this.bounds.isGone(path))
      .map(([, each]) => ({ file: each, keys: codeKeysOf(each) }));
    const keys = [...codeKeysOf(file)];
    let [best, bestShare] = [NO_FILE, SHARE_OF_RENAMED];
    for (const candidate of this.gone) {
      const larger = Math.max(keys.length, candidate.keys.size);
      if (Math.min(keys.length, candidate.keys.size) <= bestShare * larger) continue;
      const share = keys.filter((key) => candidate.keys.has(key)).length / larger;
      if (share > bestShare) [best, bestShare] = [candidate.file, share];
    }
    return best;
  }
}
