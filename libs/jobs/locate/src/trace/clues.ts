import { posix } from 'node:path';
import type { Hunk, RecentChanges } from '../changes/recent-changes';
import { calledFrom } from './called-functions';
import { feedsOf } from './feeding-lines';
import type { Frame, Thrown, Trace } from './frames';
import type { ProjectSources } from './project-sources';
import type { SourceFile } from './source-file';

/** What one trace says against a line. */
export interface Clue {
  file: SourceFile;
  line: number;
  weight: number;
  reasons: string[];
}

export interface PlacedFrame {
  frame: Frame;
  thrown: Thrown;
  file: SourceFile;
}

/** Each step away from a frame's line leaves this share of its weight. */
const STEP = 0.6;
/** For all lines of a function whose frame names no line that fits. */
const UNPLACED = 0.3;
/** Enough to lift a changed line above the frame of its function. */
const CHANGED = 1.2;

/** The frames in the project, each line once, from the root cause outwards. */
export async function placedFrames({ thrown: all }: Trace, sources: ProjectSources): Promise<PlacedFrame[]> {
  const placed = new Map<string, PlacedFrame>();
  const inOrder = all.toSorted(
    (a, b) => Number(a.isSuppressed) - Number(b.isSuppressed) || b.causeDepth - a.causeDepth,
  );
  for (const thrown of inOrder)
    for (const frame of thrown.frames) {
      const key = [frame.className, frame.method, frame.file, frame.line].join(' ');
      const file = placed.has(key) ? undefined : await sources.fileOf(frame);
      if (file && !file.isMadeByCompiler(frame)) placed.set(key, { frame, thrown, file });
    }
  return [...placed.values()];
}

function frameReason({ frame, thrown }: PlacedFrame): string {
  const type = /^[\p{L}\p{N}_$.]+(?:Exception|Error|Failure)\b|^(?:\w+\.)+\p{Lu}\w*/u.exec(
    thrown.message,
  )?.[0];
  const role = thrown.isSuppressed ? 'the suppressed ' : thrown.causeDepth > 0 ? 'the cause ' : '';
  const what = type ? role + type.replace(/.*\./, '') : 'the failure';
  const index = thrown.frames.indexOf(frame);
  if (index === 0) return `the first frame of ${what}`;
  const { className, method } = thrown.frames[index - 1];
  return `frame ${index + 1} of ${what}, where it calls ${className.replace(/.*\./, '')}.${method}`;
}

function changeReason({ added, isUncommitted, commit }: Hunk): string {
  const what = added > 0 ? 'changed' : 'code next to it was deleted';
  if (isUncommitted) return `${what}, and not yet committed`;
  return commit ? `${what} in commit ${commit.slice(0, 7)}` : `${what} recently`;
}

class Clues {
  private readonly byPlace = new Map<string, Clue>();

  constructor(private readonly changes: RecentChanges) {}

  /** A line keeps its weightiest reason. */
  add(file: SourceFile, line: number, weight: number, reason: string): void {
    const key = `${line} ${file.path}`;
    if (weight > (this.byPlace.get(key)?.weight ?? -1))
      this.byPlace.set(key, { file, line, weight, reasons: [reason] });
  }

  /** With the recently changed lines of the functions that hold a clue. */
  withChanges(): Clue[] {
    const seen = new Set<string>();
    for (const { file, line, weight } of [...this.byPlace.values()].sort((a, b) => b.weight - a.weight)) {
      const member = file.memberAt(line);
      const code = file.codeBetween(member.line, member.endLine);
      for (const hunk of this.changes.files.get(file.realPath) ?? []) {
        const isInside = member.line < hunk.line && hunk.line <= member.endLine;
        const besideGap = isInside ? [code.find((each) => each >= hunk.line) ?? code[code.length - 1]] : [];
        const changed =
          hunk.added > 0
            ? code.filter((each) => each >= hunk.line && each < hunk.line + hunk.added)
            : besideGap;
        for (const each of changed) {
          const key = `${each} ${file.path}`;
          if (seen.has(key)) continue;
          seen.add(key);
          this.add(file, each, 0, `in ${member.name}, whose line ${line} the trace leads to`);
          const clue = this.byPlace.get(key) as Clue;
          clue.weight += CHANGED * Math.sqrt(weight);
          clue.reasons.unshift(changeReason(hunk));
        }
      }
    }
    return [...this.byPlace.values()];
  }
}

export async function cluesOf(
  frames: PlacedFrame[],
  sources: ProjectSources,
  changes: RecentChanges,
  warnings: Set<string>,
): Promise<Clue[]> {
  const clues = new Clues(changes);
  const hasOnlyTests = frames.every(({ file }) => file.isTest);
  const inOrder = frames.toSorted((a, b) => Number(a.file.isTest) - Number(b.file.isTest));
  for (const [index, placed] of inOrder.entries()) {
    const { frame, file } = placed;
    const { line, method } = frame;
    const weight = 1 / (1 + index / 2);
    if (line === undefined || !file.fits(frame)) {
      if (line !== undefined)
        warnings.add(
          `${file.path}:${line} is no line of ${method || 'code'}: the trace may come from another version`,
        );
      const reason = `${posix.basename(file.path, '.java')}.${method} is in the trace, with no line that fits`;
      for (const declaration of file.functionsOf(frame))
        for (const each of file.bodyOf(declaration)) clues.add(file, each, weight * UNPLACED, reason);
      continue;
    }
    clues.add(file, line, weight, frameReason(placed));
    for (const feed of feedsOf(file.structure, line))
      clues.add(file, feed.line, weight * STEP ** feed.distance, feed.reason);
    for (const called of hasOnlyTests ? await calledFrom(file, line, sources) : [])
      for (const each of called.file.bodyOf(called.declaration))
        clues.add(called.file, each, weight * STEP ** (called.distance + 1), called.reason);
  }
  return clues.withChanges();
}
