import { realpath } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { Repository } from '@faultline/git';

/** The same from any folder of a repository, and from any of its linked work trees. */
export async function projectOf(repository: Repository): Promise<string> {
  const [own, shared] = await Promise.all(
    ['--git-dir', '--git-common-dir'].map(async (which) =>
      realpath(resolve(await realpath(repository.folder), await repository.text(['rev-parse', which]))),
    ),
  );
  // A submodule's objects are kept apart from its files.
  const top = own === shared ? await repository.text(['rev-parse', '--show-toplevel']).catch(() => '') : '';
  return basename(top || shared.replace(/[/\\]?\.(git|bare)$/, ''));
}
