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
function readAll(folder: string, rules: IgnoreRules): void {
  for (const entry of entriesOf(folder)) {
    const [path, isFolder] = [join(folder, entry.name), entry.isDirectory()];
    if (!isFolder && entry.name !== '.gitignore') continue;
    if (!rules.ignores(path, isFolder) && isFolder && entry.name !== '.git') readAll(path, rules);
  }
}

/** From the top of the work tree. Git would wait for ever on an ignore file that is a pipe, so it is kept from any odd one. */
export async function* untrackedPaths(
  repository: Repository,
  skipped: Skipped[],
): AsyncGenerator<string, void> {
  const odd: Skipped[] = [];
  const rules = new IgnoreRules(repository.folder, GIT_IGNORE_FILES, odd);
  readAll(repository.folder, rules);
  if (odd.length === 0) {
    yield* repository.fields(['ls-files', '--others', '--exclude-standard', '-z']);
    return;
  }
  for (const each of odd) skipped.push(each);
  const isIgnored = (path: string, isFolder: boolean): boolean =>
    path !== '.' &&
    (isIgnored(dirname(path), true) || rules.ignores(join(repository.folder, path), isFolder));
  for await (const path of repository.fields(['ls-files', '--others', '-z']))
    if (!isIgnored(path, false)) yield path;
}
