// Finds the added lines that are no new code: rewrapped, renamed or moved. Each takes over its forerunner's trace.
import { posix } from 'node:path';
import type { Added, FileEdits, Removed } from './edits';
import { rewrappingOf } from './line-keys';
import { mergeTraces } from './past';

/** One name that gives way to another in this many files of a commit is a renaming. */
const MASS_RENAME_FILES = 5;
/** A shorter line that turns up in another file, without its neighbour, is there by chance. */
const MIN_MOVED_CHARACTERS = 30;
const NAME = /(?<![\w$])([A-Za-z_$][\w$]*)/;
const VALUE = /^(true|false|null)$/;

function keep(removed: Removed, added: Added): void {
  removed.isKept = true;
  added.trace = removed.trace;
}

function keepIfRewrapped(removed: Removed[], added: Added[]): boolean {
  if (removed.length === 0 || added.length === 0) return false;
  const ranges = rewrappingOf(
    removed.map(({ key }) => key),
    added.map(({ text }) => text),
  );
  if (!ranges) return false;
  for (const line of removed) line.isKept = true;
  for (const [index, range] of ranges.entries())
    added[index].trace = mergeTraces(removed.slice(...range).map(({ trace }) => trace));
  return true;
}

function keepRewrapped({ edits }: FileEdits): void {
  // A diff can cut one statement in two, at a blank line or a brace that it takes for the same.
  const isWhole =
    edits.length > 1 &&
    keepIfRewrapped(
      edits.flatMap(({ removed }) => removed),
      edits.flatMap(({ added }) => added),
    );
  if (!isWhole) for (const { removed, added } of edits) keepIfRewrapped(removed, added);
}

/** As "old new". Undefined if the lines differ in more than names. */
function replacedNames(before: string, after: string): string[] | undefined {
  const [old, current] = [before.trim().split(NAME), after.trim().split(NAME)];
  if (old.length !== current.length) return undefined;
  const replaced: string[] = [];
  for (const [index, piece] of old.entries()) {
    if (piece === current[index]) continue;
    if (index % 2 === 1 && !VALUE.test(piece)) replaced.push(`${piece} ${current[index]}`);
    else if (piece.trim() !== current[index].trim()) return undefined;
  }
  return replaced;
}

function keepRenamed(files: FileEdits[]): void {
  const classNameOf = (path: string): string => posix.parse(path).name;
  const renamedClasses = new Set(
    files.flatMap(({ oldPath, path }) =>
      oldPath && path && oldPath !== path ? [`${classNameOf(oldPath)} ${classNameOf(path)}`] : [],
    ),
  );
  if (files.length < MASS_RENAME_FILES && renamedClasses.size === 0) return;
  const filesByNames = new Map<string, Set<FileEdits>>();
  const candidates: [Removed, Added, string[]][] = [];
  for (const file of files) {
    for (const { removed, added } of file.edits) {
      if (removed.length !== added.length) continue;
      for (const [index, { text, isKept }] of removed.entries()) {
        const names = text === undefined || isKept ? undefined : replacedNames(text, added[index].text);
        if (!names) continue;
        candidates.push([removed[index], added[index], names]);
        for (const each of names) filesByNames.set(each, (filesByNames.get(each) ?? new Set()).add(file));
      }
    }
  }
  const isRenaming = (names: string): boolean =>
    renamedClasses.has(names) || (filesByNames.get(names)?.size ?? 0) >= MASS_RENAME_FILES;
  for (const [removed, added, names] of candidates) if (names.every(isRenaming)) keep(removed, added);
}

/** Matches added lines with removed ones of the same key, and follows each match along its neighbours. */
function keepMoved(files: FileEdits[], startsMove: (line: Added, withNext: boolean) => boolean): void {
  if (!files.some(({ edits }) => edits.some((edit) => edit.removed.some(({ isKept }) => !isKept)))) return;
  const sought = new Set<number>();
  const removed: Removed[] = [];
  for (const { edits } of files) {
    for (const edit of edits) {
      for (const line of edit.removed) removed.push(line);
      for (const { key, trace } of edit.added) if (!trace) sought.add(key);
    }
  }
  // The last of a list is the first in the file, and is taken first.
  const places = new Map<number, number[]>();
  const pairOf = (lines: { key: number }[], at: number): number =>
    Math.imul(lines[at].key, 31) ^ lines[at + 1].key;
  const pairs = new Map<number, number[]>();
  const note = (index: Map<number, number[]>, key: number, at: number): void => {
    if (!index.get(key)?.push(at)) index.set(key, [at]);
  };
  for (let at = removed.length - 1; at >= 0; at--) {
    if (removed[at].isKept || !sought.has(removed[at].key)) continue;
    note(places, removed[at].key, at);
    if (at + 1 < removed.length) note(pairs, pairOf(removed, at), at);
  }
  const firstFree = (list: number[] = []): number | undefined => {
    while (list.length > 0 && removed[list[list.length - 1]].isKept) list.pop();
    return list.at(-1);
  };
  if (places.size === 0) return;
  for (const { edits } of files) {
    const added = edits.flatMap((edit) => edit.added).filter(({ trace }) => !trace);
    for (let at = 0; at < added.length;) {
      const ofPair = at + 1 < added.length ? firstFree(pairs.get(pairOf(added, at))) : undefined;
      let from = ofPair ?? firstFree(places.get(added[at].key));
      if (
        from === undefined ||
        removed[from].key !== added[at].key ||
        !startsMove(added[at], from === ofPair)
      )
        at++;
      else
        while (at < added.length && removed[from]?.isKept === false && removed[from].key === added[at].key)
          keep(removed[from++], added[at++]);
    }
  }
}

export function keepSameCode(files: FileEdits[]): void {
  for (const file of files) keepRewrapped(file);
  keepRenamed(files);
  for (const file of files) keepMoved([file], () => true);
  if (files.length > 1)
    keepMoved(files, ({ text }, withNext) => withNext || text.trim().length >= MIN_MOVED_CHARACTERS);
}
