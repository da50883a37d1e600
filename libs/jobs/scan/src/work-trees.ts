import { existsSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { kindOf, messageOf } from '@faultline/errors';
import { type Commit, mainLineOf, Repository, workTreeOf } from '@faultline/git';
import { type History, IGNORE_REVS_FILE, openHistory } from '@faultline/history';
import { decodeSource, type Skipped } from '@faultline/java';
import { textInCommit } from './files/commit-targets';
import { readPatterns, realPathOf, slashed } from './files/ignore-rules';
import { STDIN_PATH, type Target } from './files/targets';
import type { Ranking } from './ranking';
import type { Workplace } from './workplace';

/** The targets in one work tree or, without a root, those in none. */
export interface WorkTree {
  root?: string;
  /** Each with its path from the root. */
  targets: Map<string, { target: Target; path: string }>;
}

export function groupByWorkTree(targets: Target[]): WorkTree[] {
  const trees = new Map<string | undefined, WorkTree>();
  const folders = new Map<string, { real: string; root?: string }>();
  for (const target of targets) {
    const folder = dirname(target.path);
    const real = folders.get(folder)?.real ?? realPathOf(folder);
    if (!folders.has(folder)) folders.set(folder, { real, root: workTreeOf(real) });
    const root = target.path === STDIN_PATH ? undefined : folders.get(folder)?.root;
    const tree = trees.get(root) ?? { root, targets: new Map() };
    const path = root ? slashed(relative(root, join(real, basename(target.path)))) : target.path;
    trees.set(root, tree);
    tree.targets.set(target.path, { target, path });
  }
  // Those in none come last, when it is known whether any other has a history.
  return [...trees.values()].sort((a, b) => Number(!a.root) - Number(!b.root));
}

/** A sparse checkout may have left it out. */
function ignoreRevsOf(
  repository: Repository,
  root: string,
  head: Commit,
  skipped: Skipped[],
): Promise<string> {
  const path = join(root, IGNORE_REVS_FILE);
  return existsSync(path)
    ? readPatterns(path, root, skipped, decodeSource)
    : textInCommit(repository, head.id, IGNORE_REVS_FILE);
}

/** Undefined before the first commit, and, with a warning, where git cannot tell it. */
export async function historyOf(
  root: string,
  { cache, onProgress }: Workplace,
  { warnings, skipped, history: used }: Ranking,
): Promise<History | undefined> {
  const shown = (file: string): string => slashed(relative('.', join(root, file))) || '.';
  const onWarning = (file: string, message: string): void =>
    void warnings.push({ path: shown(file), message });
  let repository: Repository | undefined;
  try {
    repository = await Repository.open(root);
    const commit = await repository.commitOf('HEAD');
    if (!commit) return undefined;
    const mainLine = await mainLineOf(repository, commit);
    const history = await openHistory(repository, mainLine, {
      cache,
      ignoreRevs: await ignoreRevsOf(repository, root, mainLine[mainLine.length - 1], skipped),
      isGone: (path) => !existsSync(join(root, path)),
      onProgress: (done, total) => onProgress({ stage: 'history', done, total }),
      onWarning,
    });
    used.push({ path: shown(''), commit, commits: mainLine.length });
    return history;
  } catch (error) {
    if (kindOf(error) === 'internal') throw error;
    const cause = (await repository?.isPartial())
      ? 'this partial clone lacks old versions of files, and a scan downloads nothing. Run "git fetch --refetch --no-filter", or clone without --filter'
      : messageOf(error);
    onWarning('', `ranked by code alone: ${cause}`);
    return undefined;
  }
}
