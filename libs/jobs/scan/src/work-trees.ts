import { basename, dirname, join, relative } from 'node:path';
import { kindOf, messageOf } from '@faultline/errors';
import { workTreeOf } from '@faultline/git';
import type { History } from '@faultline/history';
import { realPathOf, slashed } from './files/ignore-rules';
import { STDIN_PATH, type Target } from './files/targets';
import type { Ranking } from './ranking';
import type { ScanContext } from './context';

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

/** Undefined before the first commit, and, with a warning, where git cannot tell it. */
export async function historyOf(
  root: string,
  { cache, histories, onProgress }: ScanContext,
  { warnings, skipped, history: used }: Ranking,
): Promise<History | undefined> {
  const shown = (file: string): string => slashed(relative('.', join(root, file))) || '.';
  try {
    const found = await histories.of(root, {
      cache,
      skipped,
      onProgress: (done, total) => onProgress({ stage: 'history', done, total }),
    });
    if (!found) return undefined;
    for (const { file, message } of found.warnings) warnings.push({ path: shown(file), message });
    used.push({ path: shown(''), commit: found.commit, commits: found.commits });
    return found.history;
  } catch (error) {
    if (['internal', 'cancelled'].includes(kindOf(error))) throw error;
    warnings.push({ path: shown(''), message: `ranked by code alone: ${messageOf(error)}` });
    return undefined;
  }
}
