import { posix } from 'node:path';
import { messageOf } from '@faultline/errors';
import { BlobReader, filesOfCommit, type Repository } from '@faultline/git';
import {
  decodeSource,
  decodeWithinLimit,
  isGeneratedPath,
  isJavaPath,
  isTestPath,
  MAX_SOURCE_BYTES,
  type Skipped,
} from '@faultline/java';
import type { Ignore } from 'ignore';
import { decodePatterns, matcherOf } from './ignore-rules';
import type { Target } from './targets';

const IGNORE_FILE = '.faultlineignore';

/** The nearest folder with a rule for the path decides. */
function isIgnored(path: string, matchers: Map<string, Ignore>): boolean {
  for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
    const verdict = matchers.get(folder)?.test(posix.relative(folder, path));
    if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    if (folder === '.') return false;
  }
}

/** Empty where the commit has no such file, or it cannot be read. */
export async function textInCommit(repository: Repository, commit: string, path: string): Promise<string> {
  const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
  try {
    return await decodeSource((await blobs.read(`${commit}:${path}`)).bytes);
  } catch {
    return '';
  } finally {
    blobs.close();
  }
}

/** The files that a scan of a commit would have read, from git's objects. Paths are from the top. */
export async function targetsOfCommit(
  repository: Repository,
  commit: string,
  exclude: string[],
): Promise<{ targets: Target[]; skipped: Skipped[] }> {
  const files = await filesOfCommit(repository, commit);
  const [targets, skipped]: [Target[], Skipped[]] = [[], []];
  const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
  const textOf = async (path: string, id: string): Promise<string | undefined> => {
    const { size, bytes } = await blobs.read(id);
    return decodeWithinLimit(size, () => Promise.resolve(bytes)).catch(
      (error: unknown) => void skipped.push({ path, reason: messageOf(error) }),
    );
  };
  try {
    const [matchers, excluded] = [new Map<string, Ignore>(), matcherOf(exclude)];
    for (const [path, id] of files) {
      if (posix.basename(path) === IGNORE_FILE)
        matchers.set(
          posix.dirname(path),
          matcherOf(
            await decodePatterns((await blobs.read(id)).bytes).catch((error: unknown) => {
              skipped.push({ path, reason: messageOf(error) });
              return '';
            }),
          ),
        );
    }
    for (const [path, id] of files) {
      if (!isJavaPath(path) || isTestPath(path) || isGeneratedPath(path)) continue;
      const source = excluded.ignores(path) || isIgnored(path, matchers) ? undefined : await textOf(path, id);
      if (source !== undefined) targets.push({ path, source, skipIfGenerated: true });
    }
  } finally {
    blobs.close();
  }
  return { targets, skipped };
}
