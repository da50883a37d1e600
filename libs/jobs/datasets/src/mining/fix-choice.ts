import { InputError, messageOf } from '@faultline/errors';
import type { Repository } from '@faultline/git';
import { readSourceFile } from '@faultline/java';

/** How a user says which commits are fixes. */
export interface FixChoice {
  /** A regular expression that replaces the rule for a fix's message. */
  pattern?: string;
  /** A file that lists the fixes, one commit a line. */
  commits?: string;
}

function compile(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'im');
  } catch (cause) {
    throw new InputError(`--pattern: ${messageOf(cause)}`, { cause });
  }
}

/** The commits that a list names, one a line. What follows the first word, and a line that starts with #, is a remark. */
async function listedCommits(repository: Repository, path: string): Promise<string[]> {
  const text = await readSourceFile(path).catch((cause: unknown) =>
    Promise.reject(new InputError(`${path}: ${messageOf(cause)}`)),
  );
  const named = text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ name: /[^\s,;"]+/.exec(line)?.[0] ?? '#', line: index + 1 }))
    .filter(({ name }) => !name.startsWith('#'));
  if (named.length === 0) throw new InputError(`${path}: names no commits`);
  const answers = (
    await repository.text(
      ['cat-file', '--batch-check'],
      named.map(({ name }) => `${name}^{commit}\n`).join(''),
    )
  ).split('\n');
  return named.map(({ name, line }, index) => {
    const id = /^([\da-f]+) commit \d+$/.exec(answers[index])?.[1];
    if (!id)
      throw new InputError(
        `${path}, line ${line}: ${JSON.stringify(name)} is not a commit of ${repository.folder}`,
      );
    return id;
  });
}

export async function resolveFixChoice(
  repository: Repository,
  { pattern, commits }: FixChoice,
): Promise<{ pattern?: RegExp; commits?: string[] }> {
  return {
    pattern: pattern === undefined ? undefined : compile(pattern),
    commits: commits === undefined ? undefined : await listedCommits(repository, commits),
  };
}
