import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@faultline/errors';
import { type Change, ONLY_JAVA, parseChanges, type Repository } from '@faultline/git';
import type { Skipped } from '@faultline/java';
import { untrackedPaths } from './git-ignored';

/** `to` is "disk", "index" or, in a submodule, the commit that is staged for it. */
export interface Comparison {
  repository: Repository;
  base: string;
  to: string;
}

export async function baseOf(repository: Repository, revision: string | undefined): Promise<string> {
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

export const additionOf = (path: string): Change => ({
  status: 'A',
  path,
  oldPath: path,
  oldBlob: '0',
  newBlob: '0',
  isRegularFile: true,
});

/** Of Java files and, on the disk, of all that is untracked. */
export async function changesIn({ repository, base, to }: Comparison, skipped: Skipped[]): Promise<Change[]> {
  const [command, ...sides] = { disk: ['diff-index', base], index: ['diff-index', '--cached', base] }[to] ?? [
    ...['diff-tree', '-r', base, to],
  ];
  const listed = async (renames: string): Promise<Change[]> => {
    const changes: Change[] = [];
    const args = [command, '--raw', '-z', renames, ...sides, ...ONLY_JAVA];
    for await (const change of parseChanges(repository.fields(args)))
      if (typeof change !== 'string' && change.status !== 'D') changes.push(change);
    return changes;
  };
  // Finding renames takes the old files, which a partial clone may lack. Exact ones need only their ids.
  const changes = await listed('-M').catch(() => listed('-M100%'));
  if (to !== 'disk') return changes;
  return changes.concat((await untrackedPaths(repository, 'kept', skipped)).map(additionOf));
}

/** The commit of each submodule of a tree, by path. */
export async function submodulesOf(repository: Repository, tree: string): Promise<Map<string, string>> {
  const commits = new Map<string, string>();
  for await (const entry of repository.fields(['ls-tree', '-r', '-d', '-z', tree])) {
    const [, id, path] = /^160000 commit (\w+)\t(.*)$/s.exec(entry) ?? [];
    if (id) commits.set(path, id);
  }
  return commits;
}

export const isCheckedOut = (folder: string): boolean => existsSync(join(folder, '.git'));
