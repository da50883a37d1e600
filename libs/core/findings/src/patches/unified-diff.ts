import { structuredPatch } from 'diff';
import type { FileChange, Patch } from './patch';

const CONTEXT_LINES = 3;

/** As git writes a name: quoted, with octal escapes, unless it is plain ASCII. */
function quoted(path: string): string {
  const escaped = Buffer.from(path)
    .toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === path ? path : `"${escaped}"`;
}

function linesOf({ before, after }: FileChange, name: string): string[] {
  const [from, to] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  const [old, next] = [before, after].map((bytes) => Buffer.from(bytes).toString('latin1'));
  const { hunks } = structuredPatch(from, to, old, next, '', '', { context: CONTEXT_LINES });
  if (hunks.length === 0) return [];
  // An empty side is numbered by the line before it.
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  // A tab tells where a name with spaces ends.
  const end = name.includes(' ') ? '\t' : '';
  return [
    `diff --git ${from} ${to}`,
    `--- ${from}${end}`,
    `+++ ${to}${end}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
  ];
}

/**
 * A patch for `git apply`. It is bytes, because git matches them, whatever the file's encoding.
 * `nameOf` gives a path from the top of the repository, with forward slashes.
 */
export function unifiedDiff(patch: Patch, nameOf: (path: string) => string): Buffer {
  const lines = patch.flatMap((change) => linesOf(change, nameOf(change.path)));
  return Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1');
}
