import { diffLines } from '@faultline/git';
import { lex, splitLines } from '@faultline/java';

/** `added` lines from `line` on stand where the lines `removed` stood. With none added, those stood before `line`. */
export interface CodeHunk {
  line: number;
  added: number;
  removed: string[];
}

interface CodeLine {
  line: number;
  /** Its tokens, each ended by a NUL. */
  code: string;
}

export class Version {
  readonly lines: string[];
  /** Without lines that hold only white space and comments. */
  readonly code: CodeLine[] = [];

  constructor(text: string) {
    this.lines = splitLines(text);
    for (const token of lex(this.lines.join('\n')))
      for (const [offset, piece] of token.text.split('\n').entries()) {
        const line = token.line + offset;
        if (this.code.at(-1)?.line !== line) this.code.push({ line, code: '' });
        this.code[this.code.length - 1].code += `${piece}\0`;
      }
  }
}

/** Indexes into the code lines of two versions. Ends are exclusive. */
export interface Difference {
  oldFrom: number;
  oldTo: number;
  from: number;
  to: number;
}

/** For versions that differ in thousands of lines: all between their common start and their common end. */
function middleOf(old: string[], now: string[]): Difference {
  let [from, oldTo, to] = [0, old.length, now.length];
  while (from < Math.min(oldTo, to) && old[from] === now[from]) from++;
  while (from < Math.min(oldTo, to) && old[oldTo - 1] === now[to - 1]) [oldTo, to] = [oldTo - 1, to - 1];
  return { oldFrom: from, oldTo, from, to };
}

export function differencesOf(before: Version, after: Version): Difference[] {
  const [old, now] = [before, after].map((version) => version.code.map(({ code }) => code));
  const hunks = old.length > 0 ? diffLines(old, now) : undefined;
  if (!hunks) return [middleOf(old, now)];
  let growth = 0;
  return hunks.map(({ start, removed, added }) => {
    const from = start + growth;
    growth += added.length - removed.length;
    return { oldFrom: start, oldTo: start + removed.length, from, to: from + added.length };
  });
}

const codeOf = ({ code }: Version, from?: number, to?: number): string =>
  code
    .slice(from, to)
    .map((line) => line.code)
    .join('');

/** Leaves out those that only wrap lines in another way. */
export function realAmong(differences: Difference[], before: Version, after: Version): Difference[] {
  if (codeOf(before) === codeOf(after)) return [];
  return differences.filter(
    ({ oldFrom, oldTo, from, to }) => codeOf(before, oldFrom, oldTo) !== codeOf(after, from, to),
  );
}

export function hunkOf({ oldFrom, oldTo, from, to }: Difference, before: Version, after: Version): CodeHunk {
  const line = after.code.at(from)?.line ?? (after.code.at(-1)?.line ?? 0) + 1;
  return {
    line,
    added: to > from ? after.code[to - 1].line - line + 1 : 0,
    removed:
      oldTo > oldFrom ? before.lines.slice(before.code[oldFrom].line - 1, before.code[oldTo - 1].line) : [],
  };
}

/** What later differences leave of an earlier one, where it then stands. Its first piece keeps the old lines. */
export function carriedThrough(earlier: Difference, later: Difference[]): Difference[] {
  const moved = (index: number): number => {
    const last = later.findLast(({ oldTo }) => oldTo <= index);
    return last ? index + last.to - last.oldTo : index;
  };
  const replacing = (index: number): Difference | undefined =>
    later.find(({ oldFrom, oldTo }) => oldFrom <= index && index < oldTo);
  if (earlier.from === earlier.to) {
    const at = replacing(earlier.from)?.from ?? moved(earlier.from);
    return [{ ...earlier, from: at, to: at }];
  }
  const pieces: Difference[] = [];
  for (let index = earlier.from; index < earlier.to; index++) {
    if (replacing(index)) continue;
    const [last, from] = [pieces.at(-1), moved(index)];
    if (last?.to === from) last.to++;
    else
      pieces.push({
        oldFrom: last ? earlier.oldTo : earlier.oldFrom,
        oldTo: earlier.oldTo,
        from,
        to: from + 1,
      });
  }
  return pieces;
}
