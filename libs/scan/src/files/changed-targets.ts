import { realpath, stat } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { describeFileError, InputError, messageOf } from '@faultline/errors';
import { BlobReader, type Change, diffLines, ONLY_JAVA, parseChanges, Repository } from '@faultline/git';
import { decodeWithinLimit, isJavaPath, MAX_SOURCE_BYTES, readSourceFile, splitLines } from '@faultline/java';
import { isInside, slashed } from './ignore-rules';
import { type Selection, type SelectionOptions, Selector } from './targets';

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

async function* changesIn(repository: Repository, { revision, staged }: DiffOptions): AsyncGenerator<Change> {
  const rest = [...(staged ? ['--cached'] : []), await baseOf(repository, revision), ...ONLY_JAVA];
  const listed = async (renames: string): Promise<Change[]> => {
    const changes: Change[] = [];
    for await (const change of parseChanges(
      repository.fields(['diff-index', '--raw', '-z', renames, ...rest]),
    ))
      if (typeof change !== 'string' && change.isRegularFile) changes.push(change);
    return changes;
  };
  // Finding renames takes the old files, which a partial clone may lack. Exact ones need only their ids.
  yield* await listed('-M').catch(() => listed('-M100%'));
  if (staged) return;
  for await (const path of repository.fields(['ls-files', '--others', '--exclude-standard', '-z'])) {
    yield { status: 'A', path, oldPath: path, oldBlob: '0', newBlob: '0', isRegularFile: true };
  }
}

/** Undefined means all of them. */
function changedLines(before: string, after: string): number[] | undefined {
  const linesOf = (text: string): string[] => splitLines(text).map((line) => line.trimEnd());
  return diffLines(linesOf(before), linesOf(after))?.flatMap(({ added }) => added.map((index) => index + 1));
}

/** The lines under `paths` that differ from the merge base. With `staged`, the code is read from the index. */
export async function changedTargets(
  paths: string[],
  diff: DiffOptions,
  options: SelectionOptions,
): Promise<Selection> {
  const roots = await Promise.all(
    paths.map((path) =>
      realpath(path).catch((cause: unknown) =>
        Promise.reject(new InputError(`${path}: ${describeFileError(cause)}`)),
      ),
    ),
  );
  const inside = await Repository.open((await stat(roots[0])).isDirectory() ? roots[0] : dirname(roots[0]));
  const repository = await Repository.open(await inside.text(['rev-parse', '--show-toplevel']));
  const outside = roots.findIndex((root) => !isInside(slashed(relative(repository.folder, root))));
  if (outside >= 0) throw new InputError(`${paths[outside]} is outside the repository ${repository.folder}`);

  // Git has applied its own ignore files already.
  const selector = new Selector(options, ['.faultlineignore']);
  const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
  const textOf = async (id: string): Promise<string> => {
    const { size, bytes } = await blobs.read(id);
    return decodeWithinLimit(size, async () => bytes);
  };
  try {
    for await (const change of changesIn(repository, diff)) {
      const belowRoots = roots.map((root) => relative(root, join(repository.folder, change.path)));
      const index = belowRoots.findIndex((below) => isInside(slashed(below)));
      if (index < 0 || !isJavaPath(change.path)) continue;
      const path = join(paths[index], belowRoots[index]);
      if (selector.leavesOut(path, false, paths[index])) continue;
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
        selector.selection.skipped.push({ path: slashed(path), reason: messageOf(error) });
      }
    }
  } finally {
    blobs.close();
  }
  return selector.selection;
}
