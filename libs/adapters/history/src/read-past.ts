import type { DiskCache } from '@faultline/cache';
import type { Commit, Repository } from '@faultline/git';
import type { Past } from './past';
import { replay, type ReplayOptions } from './replay';

/** Replaying fewer commits than this takes less time than storing the result. */
const WORTH_STORING = 25;
/** The past of so many commits ago is stored too. Other branches, and this one after a rebase, can start from it. */
const SHARED_WITH_BRANCHES = 100;

/** The past at the end of a main line. It starts from the newest commit whose past is in the cache. */
export async function readPast(
  repository: Repository,
  mainLine: Commit[],
  cache: DiskCache,
  options: ReplayOptions,
): Promise<Past> {
  const ignored = mainLine.flatMap(({ id }, index) => (options.ignored.has(id) ? [index] : []));
  // Deepening a shallow clone gives a commit another past, and so does a graft.
  const keyAfter = (count: number): string[] => [
    'past',
    `${mainLine[0].id} ${count} ${mainLine[count - 1].id}`,
    ignored.filter((index) => index < count).join(),
  ];
  let known = mainLine.length;
  let stored: Past | undefined;
  for (; known > 0; known--) {
    if (cache.has(keyAfter(known))) stored = cache.get(keyAfter(known)) as Past | undefined;
    if (stored) break;
  }
  const past = stored ?? { commits: [], files: new Map(), names: new Map() };
  const stops = [mainLine.length - SHARED_WITH_BRANCHES, mainLine.length].filter((stop) => stop > known);
  const first = known;
  for (const stop of stops) {
    const onProgress = (done: number): void =>
      options.onProgress?.(known - first + done, mainLine.length - first);
    await replay(repository, past, mainLine.slice(known, stop), { ...options, onProgress });
    if (!stored || stop - first >= WORTH_STORING) cache.set(keyAfter(stop), past);
    known = stop;
  }
  return past;
}
