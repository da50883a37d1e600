import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { codeOf, Failure, InputError } from '@faultline/errors';
import { locationVariables, namedIndexOf } from './location';

/**
 * Reading must not write, fetch, or start programs that a repository's configuration names.
 * Before 2.36, git would take `core.fsmonitor=false` for a program's name.
 */
const READ_ONLY = [
  ...['--no-optional-locks', '--no-pager'],
  ...['-c', 'core.fsmonitor=', '-c', 'core.hooksPath=/dev/null', '-c', 'gc.auto=0'],
];
const FIXED_VARIABLES = {
  LC_ALL: 'C',
  GIT_TERMINAL_PROMPT: '0',
  GIT_LITERAL_PATHSPECS: '0',
  GIT_NOGLOB_PATHSPECS: '0',
  GIT_DIFF_OPTS: undefined,
  // It would make `git config` read other settings than every other command.
  GIT_CONFIG: undefined,
  // A partial clone would fetch what it lacks. The second holds back versions of git that do not know the first.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
};

function complaintIn(stderr: string): string | undefined {
  const lines = stderr.trim().split('\n');
  return lines.find((line) => line.startsWith('fatal:')) ?? (lines[0] || undefined);
}

/** Reads a repository through git's plumbing commands, whose output no user setting changes. */
export class Repository {
  private constructor(
    readonly folder: string,
    private readonly variables: NodeJS.ProcessEnv,
    private readonly overrides: string[] = [],
  ) {}

  /** The repository that holds this folder. What a hook's variables say counts only for the hook's own. */
  static async open(folder: string): Promise<Repository> {
    const found = new Repository(folder, { ...FIXED_VARIABLES, ...locationVariables(folder) });
    const gitDir = await found.text(['rev-parse', '--absolute-git-dir']);
    const variables = { ...found.variables, GIT_INDEX_FILE: namedIndexOf(gitDir) };
    return new Repository(folder, variables, await found.withoutFilters());
  }

  start(args: string[]): ChildProcessWithoutNullStreams {
    const child = spawn('git', ['-C', this.folder, ...READ_ONLY, ...this.overrides, ...args], {
      env: { ...process.env, ...this.variables },
    });
    // If git has gone, its exit code and message say why.
    child.stdin.on('error', () => undefined);
    return child;
  }

  /** The output's pieces between separators, some at a time. Throws at the end if git failed. */
  async *pieces(
    args: string[],
    input: string,
    separator: string,
    encoding: BufferEncoding,
  ): AsyncGenerator<string[]> {
    const child = this.start(args);
    let stderr = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr = (stderr + text).slice(-4096)));
    const closed = once(child, 'close').then(
      ([code]) =>
        code === 0
          ? undefined
          : new InputError(`${this.folder}: git: ${complaintIn(stderr) ?? `${args[0]} failed`}`),
      (cause: Error) =>
        codeOf(cause) === 'ENOENT' ? new Failure('unavailable', 'git is not installed') : cause,
    );
    child.stdin.end(input);
    try {
      let pending = '';
      for await (const chunk of child.stdout.setEncoding(encoding)) {
        const pieces = (chunk as string).split(separator);
        pieces[0] = pending + pieces[0];
        pending = pieces.pop() ?? '';
        yield pieces;
      }
      const failure = await closed;
      if (failure) throw failure;
      if (pending) yield [pending];
    } finally {
      child.kill();
    }
  }

  /** The output's pieces between NUL bytes, as they come. */
  async *fields(args: string[], input = ''): AsyncGenerator<string> {
    for await (const pieces of this.pieces(args, input, '\0', 'utf8')) yield* pieces;
  }

  async text(args: string[], input?: string): Promise<string> {
    let text = '';
    for await (const field of this.fields(args, input)) text += field;
    return text.replace(/\n$/, '');
  }

  /** The commit that a user's revision names. The text is never taken for an option. */
  async commitOf(revision: string): Promise<string | undefined> {
    const args = ['rev-parse', '--verify', '--quiet', '--end-of-options'];
    const object = await this.text([...args, revision]).catch(() => undefined);
    return object && /^[\da-f]+$/.test(object)
      ? this.text([...args, `${object}^{commit}`]).catch(() => undefined)
      : undefined;
  }

  /** The same repository, from the top of its work tree if it has one. */
  async top(): Promise<Repository> {
    const top = await this.text(['rev-parse', '--show-toplevel']).catch(() => '');
    return top ? new Repository(top, this.variables, this.overrides) : this;
  }

  emptyTree(): Promise<string> {
    return this.text(['hash-object', '-t', 'tree', '--stdin']);
  }

  async isShallow(): Promise<boolean> {
    return (await this.text(['rev-parse', '--is-shallow-repository'])) === 'true';
  }

  /** For a commit that seems to have no parents: whether it has some, which a shallow clone lacks. */
  async isCutOffAt(id: string): Promise<boolean> {
    const [header] = (await this.text(['cat-file', 'commit', id])).split('\n\n', 1);
    return /^parent /m.test(header) && this.isShallow();
  }

  /** Whether it was cloned with a filter, and so may lack old versions of files. */
  async isPartial(): Promise<boolean> {
    const keys = String.raw`^(remote\..*\.promisor|extensions\.partialclone)$`;
    return (await this.text(['config', '--get-regexp', keys]).catch(() => '')) !== '';
  }

  /** Git runs a file's filter to compare the work tree with a commit, and has no one switch for all filters. */
  private async withoutFilters(): Promise<string[]> {
    const filters = new Set<string>();
    for await (const key of this.fields(['config', '--list', '--name-only', '-z'])) {
      const filter = /^(filter\..*)\.(clean|smudge|process)$/s.exec(key)?.[1];
      if (filter === undefined) continue;
      // An argument cannot spell such a name.
      if (/[=\uFFFD]/.test(filter))
        throw new InputError(
          `${this.folder}: git's ${JSON.stringify(filter)} cannot be turned off; rename it`,
        );
      filters.add(filter);
    }
    return [...filters].flatMap((filter) =>
      ['clean=', 'smudge=', 'process=', 'required=false'].flatMap((off) => ['-c', `${filter}.${off}`]),
    );
  }
}
