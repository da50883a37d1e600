import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { codeOf, Failure, InputError } from '@faultline/errors';

/** Reading must not write, fetch, or start programs that a repository's configuration names. */
const READ_ONLY = ['--no-optional-locks', '-c', 'core.fsmonitor=false', '-c', 'gc.auto=0'];

/** Reads a repository through git's plumbing commands, whose output no user setting changes. */
export class Repository {
  private constructor(readonly folder: string) {}

  static async open(folder: string): Promise<Repository> {
    const repository = new Repository(folder);
    await repository.text(['rev-parse', '--git-dir']);
    return repository;
  }

  start(args: string[]): ChildProcessWithoutNullStreams {
    const child = spawn('git', ['-C', this.folder, ...READ_ONLY, ...args], {
      env: {
        ...process.env,
        LC_ALL: 'C',
        GIT_TERMINAL_PROMPT: '0',
        GIT_LITERAL_PATHSPECS: '0',
        GIT_NOGLOB_PATHSPECS: '0',
      },
    });
    // If git has gone, its exit code and message say why.
    child.stdin.on('error', () => undefined);
    return child;
  }

  /** The output's pieces between NUL bytes, as they come. Throws at the end if git failed. */
  async *fields(args: string[], input = ''): AsyncGenerator<string> {
    const child = this.start(args);
    let complaint = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (complaint ||= text));
    const closed = once(child, 'close').then(
      ([code]) =>
        code === 0
          ? undefined
          : new InputError(`${this.folder}: git: ${complaint.trim().split('\n')[0] || `${args[0]} failed`}`),
      (cause: unknown) =>
        codeOf(cause) === 'ENOENT' ? new Failure('unavailable', 'git is not installed') : cause,
    );
    child.stdin.end(input);
    try {
      let pending = '';
      for await (const chunk of child.stdout.setEncoding('utf8')) {
        const pieces = (chunk as string).split('\0');
        pieces[0] = pending + pieces[0];
        pending = pieces.pop() ?? '';
        yield* pieces;
      }
      const failure = await closed;
      if (failure) throw failure;
      if (pending) yield pending;
    } finally {
      child.kill();
    }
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
}
