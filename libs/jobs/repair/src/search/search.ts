import { resolve } from 'node:path';
import { Checker, type CompiledFile, JavaCompiler, projectRootOf } from '@faultline/builds';
import { destinationOf, isWithin } from '@faultline/disk';
import { kindOf, messageOf } from '@faultline/errors';
import type { EditableFile } from '@faultline/findings';
import { count, type LineSuggestion, type SuggestResult } from '@faultline/reports';
import { type CheckLimits, type CheckProgress, CheckRun, DEFAULT_LIMITS } from './check-run';
import { CompileFilter } from './compile-filter';
import type { FileBuild } from './file-build';

export interface TryOptions extends CheckLimits {
  /** Keep only what javac accepts. */
  compile?: boolean;
  /** For javac. Unless given, it is the build's, if that is known, and the variable CLASSPATH. */
  classpath?: string;
  /** Ask Maven or Gradle for the class path, with which javac adds the names that fit. That compiles the project, and runs its build's code. */
  build?: boolean;
  /** Keep only what makes this shell command pass, in a copy of the project. */
  check?: string;
  /** The folder to copy. */
  root?: string;
  /** Ends the search, which cleans up and then rejects. */
  signal?: AbortSignal;
  /** Hears of each suggestion as it is found. `rank` is from 1. */
  onSuggestion?: (suggestion: LineSuggestion, rank: number) => void;
  onProgress?: (progress: CheckProgress) => void;
  onNote?: (message: string) => void;
  onWarning?: (message: string) => void;
}

type Found = Pick<SuggestResult, 'suggestions' | 'compile' | 'check'>;

/** Takes candidates through the compiler and the user's command, whichever are asked for, and owns their processes. */
export class Search {
  private readonly opened: { close(): Promise<void> }[] = [];

  /** `check` needs the `file`. */
  constructor(
    private readonly source: string,
    private readonly file: EditableFile | undefined,
    private readonly options: TryOptions,
    private readonly fromBuild: FileBuild | undefined,
  ) {}

  async find(candidates: AsyncIterable<LineSuggestion>, wanted: number): Promise<Found> {
    const { signal } = this.options;
    const close = (): Promise<unknown> => Promise.all(this.opened.map((each) => each.close()));
    // Closing makes whatever is under way reject. What closing itself throws is met below.
    const interrupt = (): void => void close().catch(() => undefined);
    signal?.addEventListener('abort', interrupt);
    try {
      return await this.collect(candidates, wanted);
    } finally {
      signal?.removeEventListener('abort', interrupt);
      await close();
      signal?.throwIfAborted();
    }
  }

  private async collect(all: AsyncIterable<LineSuggestion>, wanted: number): Promise<Found> {
    const { compile, check, onSuggestion } = this.options;
    // A missing JDK is told before a slow command runs.
    let filter = compile ? await this.openFilter() : undefined;
    const run = check !== undefined && this.file ? await this.openCheck(check, this.file) : undefined;
    if (run && !compile) filter = await this.openFilterIfPossible();

    let candidates: AsyncIterable<LineSuggestion> = this.untilStopped(all, run);
    if (filter) candidates = filter.filter(candidates);
    if (run) candidates = run.passing(candidates);
    const suggestions: LineSuggestion[] = [];
    for await (const suggestion of candidates) {
      suggestions.push(suggestion);
      onSuggestion?.(suggestion, suggestions.length);
      if (suggestions.length === wanted) break;
    }
    return { suggestions, compile: filter?.summary ?? null, check: run?.summary ?? null };
  }

  private async *untilStopped<T>(candidates: AsyncIterable<T>, run?: CheckRun): AsyncGenerator<T> {
    for await (const candidate of candidates) {
      this.options.signal?.throwIfAborted();
      if (run?.isOutOfTime) return;
      yield candidate;
    }
  }

  private own<T extends { close(): Promise<void> }>(opened: T): T {
    this.opened.push(opened);
    this.options.signal?.throwIfAborted();
    return opened;
  }

  private async openFilter(): Promise<CompileFilter> {
    const { compile, classpath = process.env.CLASSPATH, onNote, onWarning } = this.options;
    const compiler = this.own(await JavaCompiler.start({ classpath, onWarning }));
    const { compiled, remedy } = await this.readWith(compiler);
    const { errors } = compiled;
    if (errors.length > 0) {
      const { line, message } = errors.find((error) => error.line > 0) ?? errors[0];
      const first = `${line > 0 ? `line ${line}` : 'another file'}: ${message.split('\n')[0]}`;
      const effect = compile
        ? 'They count against no candidate'
        : 'Candidates that it rejects are tried last';
      onNote?.(
        `javac finds ${count(errors.length, 'error')} before any change (${first}). ${effect}; ${remedy} may help it judge.`,
      );
    }
    // With errors, javac does not see what the user's build does, and may reject a real fix.
    return new CompileFilter(compiled, !compile && errors.length > 0);
  }

  /** `remedy` is the flag that could rid the file of its errors. */
  private async readWith(compiler: JavaCompiler): Promise<{ compiled: CompiledFile; remedy: string }> {
    const { source, file, fromBuild } = this;
    const { classpath, build, check, root, maxTime = DEFAULT_LIMITS.maxTime } = this.options;
    const read = (first?: string[]): Promise<CompiledFile> => compiler.read(source, file?.path, first);
    if (!file || !fromBuild || classpath !== undefined)
      return { compiled: await read(), remedy: '--classpath' };

    const known = await fromBuild.classPath();
    const compiled = await read(known);
    if (known || build || compiled.errors.length === 0 || !fromBuild.exists)
      return { compiled, remedy: '--classpath' };
    if (check === undefined) return { compiled, remedy: '--build or --classpath' };
    // The other half of the time is left for the candidates.
    const asked = await fromBuild.classPathFromCopy(
      projectRootOf(file.path, source, root),
      (1000 * maxTime) / 2,
    );
    return { compiled: asked ? await read(asked) : compiled, remedy: '--classpath' };
  }

  private openFilterIfPossible(): Promise<CompileFilter | undefined> {
    return this.openFilter().catch((error: unknown) => {
      if (this.options.signal?.aborted || kindOf(error) === 'input') throw error;
      this.options.onNote?.(`Every candidate is tried, whether or not it compiles: ${messageOf(error)}.`);
      return undefined;
    });
  }

  private async openCheck(command: string, file: EditableFile): Promise<CheckRun> {
    const { onNote, onWarning, signal } = this.options;
    const root = projectRootOf(file.path, file.source, this.options.root);
    const isInside = isWithin(destinationOf(root), destinationOf(resolve('.')));
    onNote?.(
      `Checking in a copy of ${root}${isInside ? '' : ', at its top, as the current folder is outside it'}.`,
    );
    const plan = { command, path: file.path, root, cwd: isInside ? '.' : root, onWarning, signal };
    const run = new CheckRun(this.own(await Checker.open(plan)), file, this.options);
    await run.confirmFailure();
    return run;
  }
}
