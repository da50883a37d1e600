import { existsSync } from 'node:fs';
import { parsePatch, type StructuredPatch, type StructuredPatchHunk } from 'diff';
import { InputError, messageOf } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import { codecOf, UTF_8 } from './codec';
import type { Edit } from './edit';
import { EditableFile } from './editable-file';
import type { Patch } from './patch';

const NO_FILE = '/dev/null';

/** Where the hunk's old lines are, from 0. As with `git apply`, they may have moved. */
function placeOf(
  hunk: StructuredPatchHunk,
  old: string[],
  lines: string[],
  from: number,
): number | undefined {
  const told = Math.max(0, hunk.oldStart - 1);
  return Array.from({ length: lines.length - old.length + 1 - from }, (_, index) => from + index)
    .filter((start) => old.every((text, index) => lines[start + index] === text))
    .filter((start) => old.length > 0 || start === told)
    .sort((a, b) => Math.abs(a - told) - Math.abs(b - told))
    .at(0);
}

function editsOf(file: EditableFile, hunks: StructuredPatchHunk[], decode: (text: string) => string): Edit[] {
  const lines = file.source === '' ? [] : splitLines(file.source.replace(/(\r\n?|\n)$/, ''));
  const edits: Edit[] = [];
  let at = 0;
  for (const hunk of hunks) {
    const rows = hunk.lines
      .filter((row) => !row.startsWith('\\'))
      .map((row) => ({ sign: row[0], text: decode(row.slice(1)).replace(/^\uFEFF|\r$/g, '') }));
    const old = rows.filter(({ sign }) => sign !== '+').map(({ text }) => text);
    const start = placeOf(hunk, old, lines, at);
    if (start === undefined)
      throw new InputError(
        `${file.path}: the diff does not apply: the file lacks the lines of the hunk at line ${hunk.oldStart}`,
      );
    at = start;
    let open: Edit | undefined;
    for (const { sign, text } of rows) {
      if (sign !== '+' && sign !== '-') open = undefined;
      else if (!open) edits.push((open = { line: at + 1, remove: 0, insert: [] }));
      if (sign === '+') open?.insert.push(...text.split('\r'));
      else at++;
      if (sign === '-' && open) open.remove++;
    }
  }
  return edits;
}

function filesOf(text: string): StructuredPatch[] {
  try {
    return parsePatch(text).filter(({ hunks, oldFileName }) => hunks.length > 0 || oldFileName);
  } catch (cause) {
    throw new InputError(`the patch is not a unified diff: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Reads a unified diff, and the files that it changes or adds. Bytes are taken to be in each file's own encoding.
 * `pathOf` finds a file by its name in the diff, which may start with `a/` or `b/`.
 */
export async function readDiff(diff: string | Uint8Array, pathOf: (name: string) => string): Promise<Patch> {
  const isText = typeof diff === 'string';
  const whole = isText ? diff : Buffer.from(diff).toString('latin1');
  const hunksByPath = new Map<string, { hunks: StructuredPatchHunk[]; isNew: boolean }>();
  for (const { oldFileName, newFileName, hunks, isRename, isCopy } of filesOf(
    whole.replace(/^(\uFEFF|\xEF\xBB\xBF)/, ''),
  )) {
    if (!oldFileName || !newFileName)
      throw new InputError('the diff does not name its file with --- and +++');
    if (newFileName === NO_FILE || isRename || isCopy)
      throw new InputError(
        `${oldFileName}: a patch can change or add a file, but not remove, copy or rename it`,
      );
    // Names that git has quoted are decoded already.
    const asUtf8 = Buffer.from(newFileName, 'latin1').toString();
    const path = pathOf(
      isText || !whole.includes(newFileName) || asUtf8.includes('\uFFFD') ? newFileName : asUtf8,
    );
    const earlier = hunksByPath.get(path)?.hunks ?? [];
    hunksByPath.set(path, { hunks: [...earlier, ...hunks], isNew: oldFileName === NO_FILE });
  }
  const patch: Patch = [];
  for (const [path, { hunks, isNew }] of hunksByPath) {
    if (isNew && existsSync(path)) throw new InputError(`${path}: the diff adds it, but it exists`);
    const file = isNew ? EditableFile.ofText(path, '') : await EditableFile.read(path);
    const codec = isNew ? UTF_8 : await codecOf(file.bytes);
    const decode = (text: string): string => (isText ? text : codec.decode(Buffer.from(text, 'latin1')));
    const edits = editsOf(
      file,
      hunks.toSorted((a, b) => a.oldStart - b.oldStart),
      decode,
    );
    if (edits.length > 0) patch.push(file.change(...edits));
  }
  if (patch.length === 0)
    throw new InputError('the patch changes nothing: give a unified diff, as git diff writes it');
  return patch;
}
