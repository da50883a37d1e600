import { structuredPatch } from 'diff';

const CONTEXT_LINES = 3;

/** As git writes a name: quoted, with octal escapes, unless it is plain ASCII. */
function nameOf(path: string): string {
  const escaped = Buffer.from(path)
    .toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === path ? path : `"${escaped}"`;
}

/** A patch for `git apply`. It is bytes, because git matches them, whatever the file's encoding. */
export function patchOf(path: string, before: Buffer, after: Buffer): Buffer {
  const [from, to] = [nameOf(`a/${path}`), nameOf(`b/${path}`)];
  const { hunks } = structuredPatch(from, to, before.toString('latin1'), after.toString('latin1'), '', '', {
    context: CONTEXT_LINES,
  });
  // A tab tells where a name with spaces ends.
  const end = path.includes(' ') ? '\t' : '';
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines: body }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...body,
  ]);
  const header = [`diff --git ${from} ${to}`, `--- ${from}${end}`, `+++ ${to}${end}`];
  return Buffer.from([...header, ...lines, ''].join('\n'), 'latin1');
}
