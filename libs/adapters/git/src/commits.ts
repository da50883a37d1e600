import type { Repository } from './repository';

export interface Commit {
  id: string;
  parents: string[];
  /** When it was committed, in seconds since 1970. */
  seconds: number;
  message: string;
}

const FIELDS_PER_COMMIT = 5;

/** Oldest first. `which` are arguments of rev-list that hold no text of a user's. */
export async function* readCommits(
  repository: Repository,
  which: string[],
  input?: string,
): AsyncGenerator<Commit> {
  const args = ['rev-list', '--reverse', '--encoding=UTF-8', '--format=%x00%H%x00%P%x00%ct%x00%B%x00'];
  const fields: string[] = [];
  for await (const field of repository.fields([...args, ...which, '--'], input)) {
    if (fields.push(field) < FIELDS_PER_COMMIT) continue;
    const [, id, parents, seconds, message] = fields.splice(0);
    yield { id, message, parents: parents.split(' ').filter(Boolean), seconds: Number(seconds) || 0 };
  }
}

/** The first parents that lead to a commit, oldest first and ending with it. */
export async function mainLineOf(repository: Repository, id: string): Promise<Commit[]> {
  const commits: Commit[] = [];
  for await (const commit of readCommits(repository, ['--first-parent', id])) commits.push(commit);
  return commits;
}
