import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, kindOf, messageOf } from '@faultline/errors';
import { BlobReader, branchStart, filesOfCommit, Repository, workTreeOf } from '@faultline/git';
import { decodeWithinLimit, isJavaPath, MAX_SOURCE_BYTES, readSourceFile } from '@faultline/java';
import { baseOf, changesIn } from '@faultline/scan';
import { carriedThrough, type CodeHunk, differencesOf, hunkOf, realAmong, Version } from './code-hunks';
import { type CommitFinder, commitFinder } from './commit-finder';

/** In the lines of the work tree's file. An uncommitted hunk replaced HEAD's lines, and any other the base's. */
export interface Hunk extends CodeHunk {
  isUncommitted: boolean;
  commit?: string;
}

export interface RecentChanges {
  /** The commit after which changes count as recent. */
  base?: string;
  /** By real, absolute path. A file's hunks are in order, and add no line twice. */
  files: Map<string, Hunk[]>;
  /** What could not be compared. */
  warnings?: string[];
}

function hunksOf(
  [atBase, atHead, now]: Version[],
  commitOf: (sign: '+' | '-', lines: string[]) => string | undefined,
): Hunk[] {
  const edits = differencesOf(atHead, now);
  const uncommitted = realAmong(edits, atHead, now).map((edit): Hunk => ({
    ...hunkOf(edit, atHead, now),
    isUncommitted: true,
  }));
  const committed = realAmong(differencesOf(atBase, atHead), atBase, atHead)
    .flatMap((difference) => carriedThrough(difference, edits))
    .map((difference): Hunk => {
      const hunk = hunkOf(difference, atBase, now);
      const added = now.lines.slice(hunk.line - 1, hunk.line - 1 + hunk.added);
      const commit = added.length > 0 ? commitOf('+', added) : commitOf('-', hunk.removed);
      return { ...hunk, isUncommitted: false, ...(commit && { commit }) };
    });
  return [...uncommitted, ...committed].sort((a, b) => a.line - b.line || a.added - b.added);
}

async function changesSince(repository: Repository, base: string, head: string): Promise<RecentChanges> {
  const [edits, commits, blobsAtHead] = await Promise.all([
    changesIn({ repository, base: head, to: 'disk' }, []),
    changesIn({ repository, base, to: head }, []),
    filesOfCommit(repository, head),
  ]);
  // A partial clone may lack the versions between. The hunks are right without their commits.
  const commitOf: CommitFinder | undefined =
    commits.length > 0 ? await commitFinder(repository, base).catch(() => undefined) : undefined;
  const pathsAtHead = new Map([
    ...commits.map(({ path }) => [path, path] as const),
    ...edits.map(({ path, oldPath }) => [path, oldPath] as const),
  ]);
  const blobsAtBase = new Map(commits.map(({ path, oldBlob }) => [path, oldBlob]));
  const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
  async function versionOf(id = '0'): Promise<Version> {
    if (/^0+$/.test(id)) return new Version('');
    const { size, bytes } = await blobs.read(id);
    return new Version(await decodeWithinLimit(size, async () => bytes));
  }
  const files = new Map<string, Hunk[]>();
  const warnings: string[] = [];
  for (const [path, pathAtHead] of pathsAtHead) {
    const onDisk = join(repository.folder, path);
    if (!isJavaPath(path) || !existsSync(onDisk)) continue;
    try {
      const atHead = await versionOf(blobsAtHead.get(pathAtHead));
      const atBase = blobsAtBase.has(pathAtHead) ? await versionOf(blobsAtBase.get(pathAtHead)) : atHead;
      const versions = [atBase, atHead, new Version(await readSourceFile(onDisk))];
      const hunks = hunksOf(versions, (sign, lines) => commitOf?.(pathAtHead, sign, lines));
      if (hunks.length > 0) files.set(realpathSync(onDisk), hunks);
    } catch (error) {
      warnings.push(`${path}: its recent changes are not known: ${messageOf(error)}`);
    }
  }
  blobs.close();
  return { base, files, ...(warnings.length > 0 && { warnings }) };
}

/** The Java code of the repository around `folder` that is uncommitted, or changed since a revision. */
export async function recentChanges(folder: string, since?: string): Promise<RecentChanges> {
  const top = workTreeOf(realpathSync(folder));
  if (!top && since !== undefined)
    throw new InputError(`${JSON.stringify(since)} is not a commit: ${folder} is in no git repository`);
  if (!top) return { files: new Map() };
  try {
    const repository = await Repository.open(top);
    const base = since === undefined ? await branchStart(repository) : await baseOf(repository, since);
    const head = await repository.commitOf('HEAD');
    return base && head ? await changesSince(repository, base, head) : { files: new Map() };
  } catch (error) {
    // Git may be missing, or distrust a container's checkout. A fault can still be located.
    if (since !== undefined || kindOf(error) === 'internal') throw error;
    return { files: new Map(), warnings: [`recent changes are not known: ${messageOf(error)}`] };
  }
}
