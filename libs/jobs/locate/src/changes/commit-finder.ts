import { type Commit, readCommits, readPatches, type Repository } from '@faultline/git';

/** Patches are bytes of an unknown encoding, so only visible ASCII is compared. */
const keyOf = (path: string, sign: string, text: string): string =>
  `${path}\0${sign}${text.replace(/[^!-~]/g, '')}`;

/** Gives the newest commit that added, or removed, the longest of some lines of a file. */
export type CommitFinder = (path: string, sign: '+' | '-', lines: string[]) => string | undefined;

/** Reads all commits after `base` through one git process, where blame would take one for each file. */
export async function commitFinder(repository: Repository, base: string): Promise<CommitFinder> {
  const commits: Commit[] = [];
  for await (const commit of readCommits(repository, ['--no-merges', '--topo-order', `${base}..HEAD`]))
    commits.push(commit);
  const newest = new Map<string, string>();
  for await (const { id, files } of readPatches(repository, commits))
    for (const { path = '', hunks } of files)
      for (const { added, removed } of hunks) {
        for (const text of added) newest.set(keyOf(path, '+', text), id);
        for (const text of removed) newest.set(keyOf(path, '-', text), id);
      }
  return (path, sign, lines) => {
    const longest = lines.reduce((best, text) => (text.trim().length > best.trim().length ? text : best), '');
    return newest.get(keyOf(path, sign, longest));
  };
}
