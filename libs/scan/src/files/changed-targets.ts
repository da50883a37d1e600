import { existsSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { describeFileError, InputError, messageOf } from '@faultline/errors';
import { BlobReader, type Change, diffLines, ONLY_JAVA, parseChanges, Repository } from '@faultline/git';
import {
  decodeWithinLimit,
  escapeOf,
  isJavaPath,
  MAX_SOURCE_BYTES,
  readSourceFile,
  type Skipped,
  splitLines,
} from '@faultline/java';
import { boundaryOf, isInside, slashed } from './ignore-rules';
import { type Selection, type SelectionOptions, Selector } from './targets';
import { untrackedPaths } from './untracked';

interface DiffOptions {
  revision?: string;
  staged: boolean;
}

async function baseOf(repository: Repository, revision: string | undefined): Promise<string> {
  // Before the first commit, everything is new.
  if (revision === undefined) return (await repository.commitOf('HEAD')) ?? repository.emptyTree();
  const commit = await repository.commitOf(revision);
  if (!commit) throw new InputError(`${JSON.stringify(revision)} is not a commit of ${repository.folder}`);
  return repository.text(['merge-base', commit, 'HEAD']).catch(() => {
    throw new InputError(
      `${JSON.stringify(revision)} and HEAD have no merge base; in a shallow clone, fetch more history`,
    );
  });
}

async function* changesIn(
  repository: Repository,
  { revision, staged }: DiffOptions,
  skipped: Skipped[],
): AsyncGenerator<Change> {
  const rest = [...(staged ? ['--cached'] : []), await baseOf(repository, revision), ...ONLY_JAVA];
  const listed = async (renames: string): Promise<Change[]> => {
    const changes: Change[] = [];
    for await (const change of parseChanges(
      repository.fields(['diff-index', '--raw', '-z', renames, ...rest]),
    ))
      if (typeof change !== 'string' && change.status !== 'D') changes.push(change);
    return changes;
  };
  // Finding renames takes the old files, which a partial clone may lack. Exact ones need only their ids.
  yield* await listed('-M').catch(() => listed('-M100%'));
  if (staged) return;
  for await (const path of untrackedPaths(repository, skipped)) {
    yield { status: 'A', path, oldPath: path, oldBlob: '0', newBlob: '0', isRegularFile: true };
  }
}

/** Undefined means all of them. */
function changedLines(before: string, after: string): number[] | undefined {
  const linesOf = (text: string): string[] => splitLines(text).map((line) => line.trimEnd());
  return diffLines(linesOf(before), linesOf(after))?.flatMap(({ added }) => added.map((index) => index + 1));
}

/** Undefined too for a link that leads nowhere, which whoever reads it reports. */
function escapeIfThere(path: string, boundary: string): string | undefined {
  return existsSync(path) ? escapeOf(path, boundary) : undefined;
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** The lines under `named` that differ from the merge base. With `staged`, the code is read from the index. */
export async function changedTargets(
  named: string[],
  diff: DiffOptions,
  options: SelectionOptions,
): Promise<Selection> {
  // Git has applied its own ignore files already.
  const selector = new Selector(options, ['.faultlineignore']);
  const { skipped } = selector.selection;
  const paths = named.filter((path) => {
    const reason = escapeIfThere(path, boundaryOf(path));
    if (reason) skipped.push({ path: slashed(path), reason });
    return !reason;
  });
  if (paths.length === 0) return selector.selection;
  const roots = await Promise.all(
    paths.map((path) =>
      realpath(path).catch((cause: unknown) =>
        Promise.reject(new InputError(`${path}: ${describeFileError(cause)}`)),
      ),
    ),
  );
  const inside = await Repository.open(isFolder(roots[0]) ? roots[0] : dirname(roots[0]));
  const repository = await Repository.open(await inside.text(['rev-parse', '--show-toplevel']));
  const outside = roots.findIndex((root) => !isInside(slashed(relative(repository.folder, root))));
  if (outside >= 0) throw new InputError(`${paths[outside]} is outside the repository ${repository.folder}`);

  const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
  const textOf = async (id: string): Promise<string> => {
    const { size, bytes } = await blobs.read(id);
    return decodeWithinLimit(size, async () => bytes);
  };
  try {
    for await (const change of changesIn(repository, diff, skipped)) {
      const belowRoots = roots.map((root) => relative(root, join(repository.folder, change.path)));
      const index = belowRoots.findIndex((below) => isInside(slashed(below)));
      if (index < 0) continue;
      const path = join(paths[index], belowRoots[index]);
      const isJava = isJavaPath(change.path);
      if (!isJava && !isFolder(path)) continue;
      const reason = diff.staged
        ? !change.isRegularFile && 'symbolic link: the index holds no code for it'
        : escapeIfThere(path, repository.folder);
      if ((!isJava && !reason) || selector.leavesOut(path, !isJava, paths[index])) continue;
      if (reason) {
        skipped.push({ path: slashed(path), reason });
        continue;
      }
      try {
        const source = diff.staged ? await textOf(change.newBlob) : await readSourceFile(path);
        const before = /^0+$/.test(change.oldBlob)
          ? undefined
          : await textOf(change.oldBlob).catch((error: unknown) => {
              const message = `all its lines count as changed, since its old version cannot be read: ${messageOf(error)}`;
              selector.selection.warnings.push({ path: slashed(path), message });
            });
        const lines = before === undefined ? undefined : changedLines(before, source);
        if (lines?.length !== 0)
          selector.add({ path, lines, source: diff.staged ? source : undefined }, belowRoots[index] === '');
      } catch (error) {
        skipped.push({ path: slashed(path), reason: messageOf(error) });
      }
    }
  } finally {
    blobs.close();
  }
  return selector.selection;
}
