import { type Dirent, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Repository } from '@faultline/git';
import type { Skipped } from '@faultline/java';
import { GIT_IGNORE_FILES, IgnoreRules } from './ignore-rules';

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // Git cannot enter it either.
    return [];
  }
}

/** Has the rules read the ignore files of every folder that git would enter. */
async function readAll(folder: string, rules: IgnoreRules, only = ''): Promise<void> {
  const entries = entriesOf(folder);
  if (entries.some(({ name }) => name === '.gitignore' || name === '.git')) await rules.matchersFor(folder);
  for (const entry of entries) {
    if (!entry.isDirectory() || entry.name === '.git' || (only && entry.name !== only)) continue;
    const path = join(folder, entry.name);
    if (!(await rules.ignores(path, true))) await readAll(path, rules);
  }
}

/**
 * The untracked paths that git ignores, or those that it does not, from the top. A whole folder ends in a slash.
 * `only` narrows them to one entry of the top folder.
 */
export async function untrackedPaths(
  repository: Repository,
  wanted: 'ignored' | 'kept',
  skipped: Skipped[],
  only = '',
): Promise<string[]> {
  const odd: Skipped[] = [];
  const rules = new IgnoreRules(repository.folder, GIT_IGNORE_FILES, odd);
  await readAll(repository.folder, rules, only);
  const list = async (...flags: string[]): Promise<string[]> => {
    const args = ['ls-files', '--others', '-z', ...flags, '--', only ? `:(literal)${only}` : '.'];
    const paths: string[] = [];
    for await (const path of repository.fields(args)) paths.push(path);
    return paths;
  };
  if (odd.length === 0)
    return list('--exclude-standard', ...(wanted === 'ignored' ? ['--ignored', '--directory'] : []));

  // Git would wait for ever on an ignore file that is a pipe, so it is kept from any odd one.
  for (const each of odd) if (!skipped.some(({ path }) => path === each.path)) skipped.push(each);
  const isIgnored = async (path: string, isFolder: boolean): Promise<boolean> =>
    path !== '.' &&
    ((await isIgnored(dirname(path), true)) ||
      (await rules.ignores(join(repository.folder, path), isFolder)) === true);
  const paths: string[] = [];
  for (const path of await list())
    if ((await isIgnored(path, path.endsWith('/'))) === (wanted === 'ignored')) paths.push(path);
  return paths;
}
