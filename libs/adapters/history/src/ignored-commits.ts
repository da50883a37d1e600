import { type Commit, readCommits, type Repository } from '@faultline/git';

export const IGNORE_REVS_FILE = '.git-blame-ignore-revs';

/** The ids that the file lists, and a complaint for each line that is none. */
export function parseIgnoreRevs(text: string): { listed: string[]; problems: string[] } {
  const [listed, problems]: string[][] = [[], []];
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    const id = line.replace(/#.*/, '').trim().toLowerCase();
    if (/^[\da-f]{7,64}$/.test(id)) listed.push(id);
    else if (id) problems.push(`line ${index + 1} is not a commit's id, and has no effect`);
  }
  return { listed, problems };
}

/**
 * The commits of the main line that the list stands for. A reformatting often comes in on a branch: then its merge
 * is ignored, since the first parents do not tell it from the rest of that branch.
 */
export async function ignoredOf(
  repository: Repository,
  mainLine: Commit[],
  listed: string[],
): Promise<Set<string>> {
  const ignored = new Set<string>();
  if (listed.length === 0) return ignored;
  const lengths = [...new Set(listed.map(({ length }) => length))];
  const wanted = new Set(listed);
  const parentsOf = new Map<string, string[]>();
  for await (const { id, parents } of readCommits(repository, [mainLine[mainLine.length - 1].id]))
    parentsOf.set(id, parents);
  // Oldest first, each commit of the main line claims the commits that none before it could reach.
  for (const { id: owner } of mainLine) {
    for (const pending = [owner]; pending.length > 0;) {
      const id = pending.pop() ?? owner;
      const parents = parentsOf.get(id);
      if (!parents) continue;
      parentsOf.delete(id);
      pending.push(...parents);
      if (lengths.some((length) => wanted.has(id.slice(0, length)))) ignored.add(owner);
    }
  }
  return ignored;
}
