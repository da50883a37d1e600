import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { DiskCache } from '@faultline/cache';
import { InputError, kindOf, messageOf } from '@faultline/errors';
import { mainLineOf, Repository } from '@faultline/git';
import { type History, IGNORE_REVS_FILE, openHistory } from '@faultline/history';
import { decodeSource, type Skipped } from '@faultline/java';
import { textInCommit } from './files/commit-targets';
import { readPatterns } from './files/ignore-rules';

export interface WorkTreeHistory {
  history: History;
  commit: string;
  /** How many lead to it. */
  commits: number;
  /** `file` is from the top, and empty for the whole repository. */
  warnings: { file: string; message: string }[];
}

interface Kept extends WorkTreeHistory {
  repository: Repository;
  state: string;
  ignoreRevs?: string;
}

interface Reading {
  cache: DiskCache;
  /** Is told if the list of ignored commits cannot be read. */
  skipped: Skipped[];
  onProgress: (done: number, total: number) => void;
}

const PARTIAL_CLONE =
  'this partial clone lacks old versions of files, and a scan downloads nothing. Run "git fetch --refetch --no-filter", or clone without --filter';

/** The newest commit, and where a shallow clone ends. Starting git is much of a warm scan, so it starts once. */
async function stateOf(repository: Repository): Promise<string> {
  const answer = await repository.text(['rev-parse', '--git-path', 'shallow', '--verify', 'HEAD']);
  const cut = answer.lastIndexOf('\n');
  const shallow = resolve(repository.folder, answer.slice(0, cut));
  return answer.slice(cut + 1) + (existsSync(shallow) ? `\n${readFileSync(shallow, 'latin1')}` : '');
}

const unknown = (): string => '';

async function read(
  root: string,
  ignoreRevs: string | undefined,
  { cache, onProgress }: Reading,
): Promise<Kept | undefined> {
  const repository = await Repository.open(root);
  // Asked first, so that a commit made meanwhile is seen as a change next time.
  const state = await stateOf(repository).catch(unknown);
  const commit = await repository.commitOf('HEAD');
  if (!commit) return undefined;
  const warnings: Kept['warnings'] = [];
  try {
    const mainLine = await mainLineOf(repository, commit);
    const history = await openHistory(repository, mainLine, {
      cache,
      // A sparse checkout may have left it out.
      ignoreRevs: ignoreRevs ?? (await textInCommit(repository, commit, IGNORE_REVS_FILE)),
      isGone: (path) => !existsSync(join(root, path)),
      onProgress,
      onWarning: (file, message) => warnings.push({ file, message }),
    });
    return { repository, state, ignoreRevs, history, commit, commits: mainLine.length, warnings };
  } catch (cause) {
    if (['internal', 'cancelled'].includes(kindOf(cause))) throw cause;
    throw new InputError((await repository.isPartial()) ? PARTIAL_CLONE : messageOf(cause), { cause });
  }
}

/** The history of each work tree, which is read again only when it has changed. */
export class KeptHistories {
  private readonly kept = new Map<string, Kept>();

  /** Undefined before the first commit. `root` is the top of a work tree. */
  async of(root: string, reading: Reading): Promise<WorkTreeHistory | undefined> {
    const known = this.kept.get(root);
    const list = join(root, IGNORE_REVS_FILE);
    const [state, ignoreRevs] = await Promise.all([
      known && stateOf(known.repository).catch(unknown),
      existsSync(list) ? readPatterns(list, root, reading.skipped, decodeSource) : undefined,
    ]);
    if (state && known?.state === state && known.ignoreRevs === ignoreRevs) {
      known.history.forgetGoneFiles();
      return known;
    }
    this.kept.delete(root);
    const fresh = await read(root, ignoreRevs, reading);
    if (fresh) this.kept.set(root, fresh);
    return fresh;
  }
}
