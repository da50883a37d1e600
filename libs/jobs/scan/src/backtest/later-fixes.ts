import { Miner, type MiningOptions } from '@faultline/datasets';
import {
  type Commit,
  diffLines,
  ONLY_JAVA,
  parseChanges,
  readCommits,
  type Repository,
} from '@faultline/git';
import { isFix } from '@faultline/history';
import { splitLines } from '@faultline/java';

/** A larger commit is more than a fix, and does not say which of its lines were at fault. */
const LARGEST_LABELLING_FIX = { maxFiles: 5, maxLines: 20 };

export interface LaterFix {
  commit: string;
  subject: string;
  seconds: number;
  /** As they were numbered and named in the snapshot. */
  lines: { path: string; line: number }[];
}

/** For each name that a file took later, the one that it had at first. */
async function earlierNames(repository: Repository, later: Commit[]): Promise<Map<string, string>> {
  const args = ['diff-tree', '--stdin', '-r', '--raw', '-z', '-M', '-l3000', '--diff-filter=R', ...ONLY_JAVA];
  const input = later.map(({ id, parents }) => `${id} ${parents[0]}\n`).join('');
  const names = new Map<string, string>();
  for await (const change of parseChanges(repository.fields(args, input)))
    if (typeof change !== 'string') names.set(change.path, names.get(change.oldPath) ?? change.oldPath);
  return names;
}

/** Those of `lines` that already stood in `earlier`, by their numbers there. */
function numbersIn(earlier: string, source: string, lines: number[]): number[] {
  const [before, after] = [earlier, source].map((text) =>
    splitLines(text).map((line) => line.replace(/\s+/g, '')),
  );
  const hunks = diffLines(before, after);
  if (!hunks) return [];
  return lines.flatMap((line) => {
    let number = line;
    for (const { start, removed, added } of hunks) {
      if (added.includes(line - 1)) return [];
      if (start + (line - number) >= line) break;
      number += removed.length - added.length;
    }
    return [number];
  });
}

/**
 * The fixes that came with `later`, the main line after a snapshot, and replaced lines of its `sources`.
 * A line that was fixed twice counts for the first fix.
 */
export async function findLaterFixes(
  repository: Repository,
  later: Commit[],
  sources: Map<string, string>,
  { pattern, commits: listed }: Pick<MiningOptions, 'pattern' | 'commits'>,
  onProgress: (done: number, total: number) => void,
): Promise<LaterFix[]> {
  if (later.length === 0) return [];
  const isChosen = ({ id, message }: Commit): boolean =>
    listed?.includes(id) ?? pattern?.test(message) ?? isFix(message);
  const fixes = new Map<string, LaterFix>();
  for await (const commit of readCommits(repository, [
    later[later.length - 1].id,
    `^${later[0].parents[0]}`,
  ])) {
    const { id, seconds, message } = commit;
    if (isChosen(commit))
      fixes.set(id, { commit: id, subject: message.split('\n', 1)[0], seconds, lines: [] });
  }
  if (fixes.size === 0) return [];

  const names = await earlierNames(repository, later);
  const options = { ...LARGEST_LABELLING_FIX, commits: [...fixes.keys()], onProgress };
  const claimed = new Set<string>();
  for await (const { file } of new Miner(repository, options).records()) {
    if (!file) continue;
    const path = sources.has(file.path) ? file.path : (names.get(file.path) ?? file.path);
    const earlier = sources.get(path);
    for (const line of earlier === undefined ? [] : numbersIn(earlier, file.source, file.buggyLines)) {
      if (claimed.has(`${line} ${path}`)) continue;
      claimed.add(`${line} ${path}`);
      fixes.get(file.commit)?.lines.push({ path, line });
    }
  }
  return [...fixes.values()].filter(({ lines }) => lines.length > 0);
}
