import type { Edit, FileEdits } from './edits';
import { type FilePast, mergeTraces, NO_TRACE, type Trace, unionOf } from './past';

const changesCode = ({ removed, added }: Edit): boolean =>
  added.some(({ trace }) => !trace) || removed.some(({ isKept }) => !isKept);

/** Ask before the edits are applied. */
export const isChanged = ({ edits }: FileEdits): boolean => edits.some(changesCode);

/** Gives each new line the trace of what it replaced. Returns whether code was deleted, with nothing in its place. */
function traceNewLines({ removed, added }: Edit, extend: (trace: Trace) => Trace): boolean {
  const gone = removed.filter(({ isKept }) => !isKept).map(({ trace }) => trace);
  const fresh = added.filter(({ trace }) => !trace);
  if (fresh.length === 0) return gone.length > 0;
  const shared = gone.length === fresh.length ? undefined : mergeTraces(gone);
  for (const [index, line] of fresh.entries()) line.trace = extend(shared ?? gone[index]);
  return false;
}

/** The file after its edits. With no `commit`, the lines change and their past stays as it was. */
export function applyEdits(file: FileEdits, commit: number | undefined): FilePast {
  const { before, edits, isMiscounted } = file;
  if (edits.length === 0) return { ...before, isMiscounted };
  const commits = commit !== undefined && isChanged(file) ? [...before.commits, commit] : before.commits;
  const extended = new Map<Trace, Trace>();
  const extend = (trace: Trace): Trace => {
    if (commit === undefined) return trace;
    const longer = extended.get(trace) ?? { written: [...trace.written, commit], cutAbove: trace.cutAbove };
    extended.set(trace, longer);
    return longer;
  };

  const length = edits.reduce(
    (sum, edit) => sum + edit.allAdded.length - edit.removedCount,
    before.keys.length,
  );
  const [keys, traces] = [new Array<number>(length), new Array<Trace>(length)];
  const cuts: number[] = [];
  let [from, to] = [0, 0];
  const copyUntil = (end: number): void => {
    for (; from < end; from++, to++) {
      keys[to] = before.keys[from];
      traces[to] = before.traces[from];
    }
  };
  for (const edit of edits) {
    copyUntil(edit.start);
    if (traceNewLines(edit, extend)) cuts.push(to);
    for (const { key, trace = NO_TRACE } of edit.allAdded) {
      keys[to] = key;
      traces[to++] = trace;
    }
    from += edit.removedCount;
  }
  copyUntil(before.keys.length);
  for (const at of cuts) {
    if (commit !== undefined && at < length)
      traces[at] = { written: traces[at].written, cutAbove: unionOf([traces[at].cutAbove, [commit]]) };
  }
  return { keys, traces, commits, isMiscounted };
}
