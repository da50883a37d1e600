import { InputError } from '@faultline/errors';
import type { Repository } from '@faultline/git';

export interface Commit {
  id: string;
  parents: string[];
  time: string;
  message: string;
}

const FIX_WORDS =
  /(?<![\p{L}\p{N}_])(fix(e[sd]|ing)?|(bug|hot)fix(es)?|bugs?|defects?|regressions?|crash(es)?|npe|(close|resolve)[sd]?:? +#\d+)(?![\p{L}\p{N}_])/iu;
/** Such as LANG-1234, but not the names of standards. */
const ISSUE_KEY =
  /(?<![\w-])(?!(?:UTF|UCS|SHA|ISO|RFC|JSR|JEP|CP|MD|AES|CRC|HTTP|TLS|IEEE|JAVA|JDK)-\d)[A-Z][A-Z\d]+-\d+\b/;
const REVERT = /^revert\b|^this reverts commit [\da-f]{7}/im;
const FIELDS_PER_COMMIT = 5;

export const saysFix = (message: string): boolean => FIX_WORDS.test(message) || ISSUE_KEY.test(message);
export const isRevert = (message: string): boolean => REVERT.test(message);

/** The history of HEAD, oldest first, or exactly the listed commits. */
export async function* readCommits(repository: Repository, listed?: string[]): AsyncGenerator<Commit> {
  const which = listed ? ['--no-walk', '--stdin'] : ['HEAD', '--'];
  const args = [
    'rev-list',
    '--reverse',
    '--encoding=UTF-8',
    '--format=%x00%H%x00%P%x00%ct%x00%B%x00',
    ...which,
  ];
  const fields: string[] = [];
  for await (const field of repository.fields(args, listed?.join('\n'))) {
    if (fields.push(field) < FIELDS_PER_COMMIT) continue;
    const [, id, parents, seconds, message] = fields.splice(0);
    yield {
      id,
      message,
      parents: parents.split(' ').filter(Boolean),
      time: new Date(1000 * Number(seconds) || 0).toJSON()?.replace('.000', '') ?? '',
    };
  }
}

/** The commits that a list names, one a line. What follows the first word, and a line that starts with #, is a remark. */
export async function resolveCommitList(
  repository: Repository,
  text: string,
  path: string,
): Promise<string[]> {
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
