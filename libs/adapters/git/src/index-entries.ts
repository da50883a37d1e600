import type { Repository } from './repository';

export interface IndexEntry {
  /** A blob or, for a submodule, a commit. */
  id: string;
  isSubmodule: boolean;
  isUnmerged: boolean;
  /** A sparse checkout leaves it off the disk. */
  isSparse: boolean;
}

/** By path from the repository's folder. */
export async function indexEntries(repository: Repository): Promise<Map<string, IndexEntry>> {
  const entries = new Map<string, IndexEntry>();
  for await (const lines of repository.pieces(['ls-files', '--stage', '-t', '-z'], '', '\0', 'utf8')) {
    for (const line of lines) {
      const tab = line.indexOf('\t');
      const [tag, mode, id, stage] = line.slice(0, tab).split(' ');
      entries.set(line.slice(tab + 1), {
        id,
        isSubmodule: mode === '160000',
        isUnmerged: stage !== '0',
        isSparse: tag === 'S',
      });
    }
  }
  return entries;
}
