import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Hooks set these for the repository that runs them, and they hold only in the folder where the hook began. */
export const WITHOUT_LOCATION = {
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_COMMON_DIR: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_PREFIX: undefined,
};

interface Location {
  gitDir: string;
  top: string;
  isBare: boolean;
}

const realOf = (path: string): string => (existsSync(path) ? realpathSync.native(path) : resolve(path));

function nearest(folder: string, fits: (folder: string) => boolean): string | undefined {
  if (fits(folder)) return folder;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), fits);
}

const hasGitEntry = (folder: string): boolean => existsSync(join(folder, '.git'));

function locationHere(variables: NodeJS.ProcessEnv): Location | undefined {
  const { stdout } = spawnSync('git', ['rev-parse', '--absolute-git-dir', '--show-toplevel'], {
    env: { ...process.env, ...variables },
    encoding: 'utf8',
  });
  const [gitDir, top] = (stdout as string | null)?.split('\n') ?? [];
  return gitDir ? { gitDir: realOf(gitDir), top: realOf(top || '.'), isBare: !top } : undefined;
}

const known = new Map<string, Location | undefined>();

/** A repository that only the environment leads to, as with `git --git-dir=… --work-tree=…`. */
function detachedLocation(): Location | undefined {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR && !GIT_WORK_TREE) return undefined;
  const key = [process.cwd(), GIT_DIR, GIT_WORK_TREE].join('\0');
  if (!known.has(key)) {
    const [named, found] = [locationHere({}), locationHere(WITHOUT_LOCATION)];
    // Given GIT_DIR alone, or a hook's GIT_WORK_TREE=., git takes whichever folder it is in for the top.
    const isGuess = named?.top === realOf('.') && found?.isBare === false;
    known.set(key, isGuess && (!GIT_WORK_TREE || named.gitDir === found.gitDir) ? undefined : named);
  }
  return known.get(key);
}

/** The top of the work tree around an absolute path. */
export function workTreeOf(path: string): string | undefined {
  const detached = detachedLocation();
  const top = detached?.isBare === false ? detached.top : undefined;
  return nearest(path, (folder) => hasGitEntry(folder) || (top !== undefined && realOf(folder) === top));
}

/** What git must be told to find the repository of this folder, and no other. */
export function locationVariables(folder: string): NodeJS.ProcessEnv {
  const [detached, real] = [detachedLocation(), realOf(folder)];
  if (!detached || (detached.isBare ? real : workTreeOf(real)) !== detached.top) return WITHOUT_LOCATION;
  const workTree = detached.isBare ? undefined : detached.top;
  return { ...WITHOUT_LOCATION, GIT_DIR: detached.gitDir, GIT_WORK_TREE: workTree };
}

/** The index that the environment names, such as that of `git commit -a`, if it is this repository's. */
export function namedIndexOf(gitDir: string): string | undefined {
  const { GIT_INDEX_FILE } = process.env;
  if (!GIT_INDEX_FILE) return undefined;
  // Git reads a relative path from the top, which a hook may have left.
  const holds = (folder: string): boolean => existsSync(resolve(folder, GIT_INDEX_FILE));
  const base = nearest(workTreeOf(process.cwd()) ?? process.cwd(), holds) ?? '.';
  const index = resolve(base, GIT_INDEX_FILE);
  const owner = existsSync(join(dirname(index), 'HEAD'))
    ? realOf(dirname(index))
    : (locationHere({}) ?? locationHere(WITHOUT_LOCATION))?.gitDir;
  return owner === realOf(gitDir) ? index : undefined;
}
