/** A commit that changed code. Others refer to it by its index among these. */
export interface PastCommit {
  id: string;
  seconds: number;
  /** How many Java files' code it changed. */
  files: number;
  /** Whether tests were among them. */
  withTests: boolean;
  /** For a small fix, the names on the lines that it changed. */
  fixedNames: string[];
}

/** What happened to one line. Commits are in order. Lines share traces, so none is ever changed. */
export interface Trace {
  /** The commits that wrote the line, or a line that it replaced. */
  readonly written: readonly number[];
  /** The commits that deleted code just above it. */
  readonly cutAbove: readonly number[];
}

export interface FilePast {
  /** One for each line. */
  keys: number[];
  traces: Trace[];
  /** The commits that changed its code, under any name. */
  commits: number[];
  /** Git counts its lines in another way than an editor does, as with UTF-16 or lone carriage returns. */
  isMiscounted: boolean;
}

/** All that is known of a repository after one commit. */
export interface Past {
  commits: PastCommit[];
  files: Map<string, FilePast>;
  /** On how many of a sample of today's lines each name stands. */
  names: Map<string, number>;
}

export const NO_TRACE: Trace = { written: [], cutAbove: [] };
export const NO_FILE: FilePast = { keys: [], traces: [], commits: [], isMiscounted: false };

export function unionOf(lists: (readonly number[])[]): readonly number[] {
  const filled = [...new Set(lists)].filter((list) => list.length > 0);
  if (filled.length < 2) return filled[0] ?? NO_TRACE.written;
  const all = new Set<number>();
  for (const list of filled) for (const commit of list) all.add(commit);
  return [...all].sort((a, b) => a - b);
}

export function mergeTraces(traces: Trace[]): Trace {
  if (traces.every((trace) => trace === traces[0])) return traces[0] ?? NO_TRACE;
  return {
    written: unionOf(traces.map(({ written }) => written)),
    cutAbove: unionOf(traces.map(({ cutAbove }) => cutAbove)),
  };
}
