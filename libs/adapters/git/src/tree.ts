import type { Repository } from './repository';

/** The blob of each regular file of a commit, by its path from the top. */
export async function filesOfCommit(repository: Repository, id: string): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for await (const entry of repository.fields(['ls-tree', '-r', '-z', '--full-tree', id])) {
    const [, blob, path] = /^100\d{3} blob (\w+)\t(.*)$/s.exec(entry) ?? [];
    if (blob) files.set(path, blob);
  }
  return files;
}
