import { BlobReader, type Commit, type FilePatch, readPatches, type Repository } from '@faultline/git';
import { decodeSource, isTestPath, MAX_SOURCE_BYTES } from '@faultline/java';
import { applyEdits, isChanged } from './apply';
import { editsOfHunks, editsToward, type FileEdits } from './edits';
import { isFix } from './fix-rule';
import { withoutLastIfEmpty } from './line-keys';
import { countNames, fixedNamesOf } from './names';
import { NO_FILE, type Past } from './past';
import { keepSameCode } from './same-code';

/** What makes git's lines differ from an editor's, within one of git's lines. */
const MISCOUNTED_LINE = /\0|\r[^\r]/;
const MISCOUNTED_FILE = /\0|\r[^\r\n]/;

export interface ReplayOptions {
  /** Commits that change lines without counting as changes. */
  ignored: ReadonlySet<string>;
  onProgress?: (done: number, total: number) => void;
}

/** Undefined where git's hunks cannot be laid on the lines that are known. */
function editsOfPatch({ oldPath, path, hunks }: FilePatch, { files }: Past): FileEdits | undefined {
  const before = (oldPath === undefined ? undefined : files.get(oldPath)) ?? NO_FILE;
  if (hunks.length === 0) return { oldPath, path, before, edits: [], isMiscounted: before.isMiscounted };
  const fits = hunks.every(
    ({ start, removed, added }) =>
      start + removed.length <= before.keys.length && !added.some((line) => MISCOUNTED_LINE.test(line)),
  );
  if (before.isMiscounted || !fits) return undefined;
  return { oldPath, path, before, edits: editsOfHunks(before, hunks), isMiscounted: false };
}

async function editsOfBlob(
  { oldPath, path, newBlob }: FilePatch,
  { files }: Past,
  blobs: BlobReader,
): Promise<FileEdits> {
  const before = (oldPath === undefined ? undefined : files.get(oldPath)) ?? NO_FILE;
  const { size, bytes } =
    path === undefined ? { size: 0, bytes: Buffer.alloc(0) } : await blobs.read(newBlob);
  // A scan skips a file that is binary or too large, so its lines need no past.
  const text = await decodeSource(bytes).catch(() => '');
  const edits = editsToward(before, withoutLastIfEmpty(text.split(/\r*\n|\r/)));
  const isMiscounted = size > bytes.length || MISCOUNTED_FILE.test(bytes.toString('latin1'));
  return { oldPath, path, before, edits, isMiscounted };
}

function applyCommit(
  past: Past,
  { id, seconds, message }: Commit,
  files: FileEdits[],
  counts: boolean,
): void {
  keepSameCode(files);
  countNames(past.names, files);
  const changed = counts ? files.filter(isChanged) : [];
  const index = changed.length > 0 ? past.commits.length : undefined;
  if (changed.length > 0) {
    past.commits.push({
      id,
      seconds,
      files: changed.length,
      withTests: changed.some(({ path }) => path !== undefined && isTestPath(path)),
      fixedNames: isFix(message) ? fixedNamesOf(changed) : [],
    });
  }
  // One file can take the name that another gives up.
  for (const { oldPath } of files) if (oldPath !== undefined) past.files.delete(oldPath);
  for (const file of files) if (file.path !== undefined) past.files.set(file.path, applyEdits(file, index));
}

/** Brings `past` forward through commits that follow it along the first parents. */
export async function replay(
  repository: Repository,
  past: Past,
  commits: Commit[],
  { ignored, onProgress }: ReplayOptions,
): Promise<void> {
  const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
  let done = 0;
  try {
    for await (const { id, files: patches } of readPatches(repository, commits)) {
      const commit = commits[done++];
      if (id !== commit?.id) throw new Error(`git answered for a commit that was not asked about: ${id}`);
      const files: FileEdits[] = [];
      for (const patch of patches)
        files.push(editsOfPatch(patch, past) ?? (await editsOfBlob(patch, past, blobs)));
      applyCommit(past, commit, files, !ignored.has(id));
      onProgress?.(done, commits.length);
    }
  } finally {
    blobs.close();
  }
}
