import { DiskCache } from '@faultline/cache';
import type { Commit, Repository } from '@faultline/git';
import { History, type HistoryBounds } from './history';
import { IGNORE_REVS_FILE, ignoredOf, parseIgnoreRevs } from './ignored-commits';
import { readPast } from './read-past';

export interface HistoryOptions extends Partial<Pick<HistoryBounds, 'isGone'>> {
  cache: DiskCache;
  /** The text of `.git-blame-ignore-revs`. */
  ignoreRevs: string;
  onProgress?: (done: number, total: number) => void;
  /** `file` is from the top of the repository, and empty for the whole of it. */
  onWarning: (file: string, message: string) => void;
}

/** Older commits have next to no heat left, and reading them would take most of an old repository's scan. */
const YEARS_READ = 5;

/** From the last commit before the years that count. They start on a New Year's Day, so that the cache can follow. */
function recentPartOf(mainLine: Commit[]): Commit[] {
  const year = new Date(mainLine[mainLine.length - 1].seconds * 1000).getUTCFullYear();
  const since = Date.UTC(year - YEARS_READ, 0) / 1000;
  return mainLine.slice(Math.max(0, mainLine.findIndex(({ seconds }) => seconds >= since) - 1));
}

/** The history along a main line, which must not be empty. */
export async function openHistory(
  repository: Repository,
  mainLine: Commit[],
  { cache, ignoreRevs, isGone = () => false, onProgress, onWarning }: HistoryOptions,
): Promise<History> {
  const { listed, problems } = parseIgnoreRevs(ignoreRevs);
  for (const problem of problems) onWarning(IGNORE_REVS_FILE, problem);
  const ignored = await ignoredOf(repository, mainLine, listed);
  const [first, ...rest] = recentPartOf(mainLine);
  const isShallow = first === mainLine[0] && (await repository.isCutOffAt(first.id));
  if (isShallow) {
    const seen = mainLine.length === 1 ? 'one commit' : `${mainLine.length} commits`;
    onWarning(
      '',
      `this is a shallow clone of ${seen}, so the ranking lacks older history. Run "git fetch --unshallow", or give actions/checkout "fetch-depth: 0"`,
    );
  }
  // Without its parents, it seems to have written every line.
  if (isShallow || first !== mainLine[0]) ignored.add(first.id);
  // A full clone may have stored a past that a partial one cannot read, and the cache must not change a result.
  const usable = (await repository.isPartial()) ? new DiskCache({ ...cache.options, maxBytes: 0 }) : cache;
  const past = await readPast(repository, [{ ...first, parents: [] }, ...rest], usable, {
    ignored,
    onProgress,
  });
  return new History(past, {
    firstSeconds: first.seconds,
    lastSeconds: (rest.at(-1) ?? first).seconds,
    isGone,
  });
}
