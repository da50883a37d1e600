import { ONLY_JAVA } from './changes';
import type { Repository } from './repository';

/** Lines are bytes, one to a character, because a file's encoding is not known. */
export interface PatchHunk {
  /** The index, from 0, of the first line taken out, or of the line before which the new ones go. */
  start: number;
  removed: string[];
  added: string[];
}

export interface FilePatch {
  /** Undefined for a new file. */
  oldPath?: string;
  /** Undefined for a deleted file. */
  path?: string;
  newBlob: string;
  hunks: PatchHunk[];
}

export interface CommitPatch {
  id: string;
  files: FilePatch[];
}

/** Every option that a setting or an attribute could change is spelt out. */
const DIFF = [
  ...['diff-tree', '--stdin', '--always', '-r', '-p', '-U0', '--text', '--full-index'],
  ...['-M', '-l3000', '--indent-heuristic', '--no-ext-diff', '--no-textconv', '--no-color'],
  ...['--src-prefix=a/', '--dst-prefix=b/', ...ONLY_JAVA],
];
/** Or two trees. */
const COMMIT = /^[\da-f]{40,64}( [\da-f]{40,64})?$/;
const HUNK = /^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Git puts an unusual name in C's quotes, and a tab after one with a space. */
function unquote(field: string): string {
  const name = field.replace(/\t$/, '');
  const bytes = name.startsWith('"')
    ? name
        .slice(1, -1)
        .replace(/\\([0-7]{3}|.)/g, (_, escape: string) =>
          escape.length === 3 ? String.fromCharCode(parseInt(escape, 8)) : (ESCAPES[escape] ?? escape),
        )
    : name;
  return Buffer.from(bytes, 'latin1').toString('utf8');
}

const sideOf = (field: string): string | undefined =>
  field === '/dev/null' ? undefined : unquote(field).slice('a/'.length);

function readHeader(file: FilePatch, line: string): void {
  if (line.startsWith('--- ')) file.oldPath = sideOf(line.slice(4));
  else if (line.startsWith('+++ ')) file.path = sideOf(line.slice(4));
  else if (line.startsWith('rename from ')) file.oldPath = unquote(line.slice('rename from '.length));
  else if (line.startsWith('rename to ')) file.path = unquote(line.slice('rename to '.length));
  else if (line.startsWith('index ')) file.newBlob = /\.\.([\da-f]+)/.exec(line)?.[1] ?? '';
}

/** Reads patches without context. A file that is empty, or changes only its mode, has neither path. */
export async function* parsePatches(batches: AsyncIterable<string[]>): AsyncGenerator<CommitPatch> {
  let commit: CommitPatch | undefined;
  let file: FilePatch = { newBlob: '', hunks: [] };
  let hunk: PatchHunk = { start: 0, removed: [], added: [] };
  // Code can look like any header, so a hunk's lines are counted.
  let linesLeft = 0;
  for await (const lines of batches) {
    for (const line of lines) {
      if (line[0] === '\\') continue;
      if (linesLeft > 0) {
        (line[0] === '+' ? hunk.added : hunk.removed).push(line.slice(1));
        linesLeft--;
      } else if (line[0] === '@') {
        const [, first, removed = '1', added = '1'] = HUNK.exec(line) ?? [];
        hunk = { start: Number(first) - (removed === '0' ? 0 : 1), removed: [], added: [] };
        file.hunks.push(hunk);
        linesLeft = Number(removed) + Number(added);
      } else if (line.startsWith('diff --git ')) {
        file = { newBlob: '', hunks: [] };
        commit?.files.push(file);
      } else if (COMMIT.test(line)) {
        if (commit) yield commit;
        commit = { id: line, files: [] };
      } else readHeader(file, line);
    }
  }
  if (commit) yield commit;
}

/** What each commit did to Java files, against its first parent. One that is given none adds all its files. */
export async function* readPatches(
  repository: Repository,
  commits: { id: string; parents: string[] }[],
): AsyncGenerator<CommitPatch> {
  const idOf = new Map<string, string>();
  for (const { id, parents } of commits) {
    // Given a commit alone, git would look up its parents.
    const pair =
      parents.length > 0
        ? [id, parents[0]]
        : await Promise.all([repository.emptyTree(), repository.text(['rev-parse', `${id}^{tree}`])]);
    idOf.set(pair.join(' '), id);
  }
  const input = [...idOf.keys()].map((pair) => `${pair}\n`).join('');
  for await (const { id, files } of parsePatches(repository.pieces(DIFF, input, '\n', 'latin1')))
    yield { id: idOf.get(id) ?? id, files };
}
