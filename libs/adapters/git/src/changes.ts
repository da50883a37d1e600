/** One file of a diff. An id of all zeros means "absent", or "see the work tree". */
export interface Change {
  /** A (added), M (modified), R (renamed), D (deleted), T (type changed) or U (unmerged). */
  status: string;
  oldPath: string;
  path: string;
  oldBlob: string;
  newBlob: string;
  isRegularFile: boolean;
}

/** The end of a diff command. It also keeps the search for renames from reading every other file. */
export const ONLY_JAVA = ['--ignore-submodules', '--', ':(icase)*.java'];

const HEADER = /^:\d{6} (\d{6}) ([\da-f]+) ([\da-f]+) ([A-Z])\d*$/;

/** Reads `--raw -z` output. A field that belongs to no change, such as a commit's id, is passed on as it is. */
export async function* parseChanges(fields: AsyncIterable<string>): AsyncGenerator<Change | string> {
  let header: RegExpExecArray | null = null;
  let paths: string[] = [];
  for await (const field of fields) {
    if (!header) {
      header = HEADER.exec(field);
      if (!header) yield field;
      continue;
    }
    const [, mode, oldBlob, newBlob, status] = header;
    if (paths.push(field) < (status === 'R' || status === 'C' ? 2 : 1)) continue;
    yield { status, oldPath: paths[0], path: field, oldBlob, newBlob, isRegularFile: mode.startsWith('100') };
    [header, paths] = [null, []];
  }
  if (header) throw new Error("git's output ended in the middle of a change");
}
