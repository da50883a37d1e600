import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { describeFileError, Failure, InputError } from '@faultline/errors';
import type { BacktestResult, FixResult, LocateResult, ScanResult, SuggestResult } from '@faultline/reports';
import type { PatchResult } from '@faultline/repair';
import type { RefitResult } from '@faultline/scan';
import type { BacktestOptions, RefitOptions } from '../backtest';
import type { CompleteOptions, CompleteResult, Place } from '../complete';
import type { FixOptions } from '../fix';
import type { LocateOptions } from '../locate';
import type { ModelOptions, SourceScores } from '../model';
import { type Abortable, checkOptions, listOfPaths, settingsFor, type SharedOptions } from '../options';
import type { ScanOptions } from '../scan';
import type { SuggestOptions, SuspectPlace } from '../suggest';
import type { TryPatchOptions } from '../try-patch';
import { JobProcess, type Listeners } from './job-process';
import type { InputOf, JobName, ResultOf } from './jobs';

/** `home` and `backend` are chosen once, when the session opens. */
export type JobOptions<Options> = Omit<Options, 'home' | 'backend'> & Abortable;

/** Each job does what the function of its name does, with paths from `root`. */
export interface Session {
  /** Absolute. */
  readonly root: string;
  /** Jobs that start from now on read this text in place of the file, which need not exist. */
  setText(path: string, text: string): void;
  /** Jobs read the file from the disk again. */
  clearText(path: string): void;
  scan(paths?: string | readonly string[], options?: JobOptions<ScanOptions>): Promise<ScanResult>;
  /** As a model from `loadModel` scores. */
  score(source: string | Uint8Array, options?: JobOptions<ModelOptions>): Promise<SourceScores>;
  /** Reads the files on the disk, and no text from `setText`. */
  locate(options?: JobOptions<LocateOptions>): Promise<LocateResult>;
  /** As `locate`, it reads the files on the disk. */
  fix(options?: JobOptions<FixOptions>): Promise<FixResult>;
  /** Reads the files on the disk too. */
  tryPatch(diff: string | Uint8Array, options?: JobOptions<TryPatchOptions>): Promise<PatchResult>;
  suggest(place: SuspectPlace, options?: JobOptions<SuggestOptions>): Promise<SuggestResult>;
  complete(place: Place, options?: JobOptions<CompleteOptions>): Promise<CompleteResult>;
  backtest(repository?: string, options?: JobOptions<BacktestOptions>): Promise<BacktestResult>;
  refit(repositories: string | readonly string[], options?: JobOptions<RefitOptions>): Promise<RefitResult>;
  /** Stops the jobs that are under way, and frees everything. */
  close(): Promise<void>;
}

function checkString(what: string, value: unknown): void {
  if (typeof value !== 'string')
    throw new InputError(`expected ${what} as a string, not ${inspect(value, { maxArrayLength: 4 })}`);
}

async function checkFolder(root: string): Promise<void> {
  checkString('a folder', root);
  const status = await stat(root).catch((cause: unknown) => {
    throw new InputError(`${root}: ${describeFileError(cause)}`, { cause });
  });
  if (!status.isDirectory()) throw new InputError(`${root}: is not a folder`);
}

/** Keeps models, histories and caches between jobs, which run in a process of their own. */
export async function openSession(folder = '.', shared: SharedOptions = {}): Promise<Session> {
  await checkFolder(folder);
  const root = resolve(folder);
  checkOptions(shared);
  const settings = settingsFor({ ...shared, home: shared.home && resolve(root, shared.home) });
  const unsaved = new Map<string, string>();
  let jobs: JobProcess | undefined;
  let closing: Promise<void> | undefined;

  async function run<Name extends JobName>(
    job: Name,
    input: InputOf<Name>,
    given: Abortable = {},
  ): Promise<ResultOf<Name>> {
    if (closing) throw new InputError(`the session in ${root} is closed`);
    checkOptions(given);
    const { signal, ...rest } = { onWarning: shared.onWarning, ...given };
    for (const name of ['home', 'backend'])
      if (Reflect.get(rest, name) !== undefined)
        throw new InputError(`give ${name} to openSession, not to a job`);
    signal?.throwIfAborted();
    const entries = Object.entries<unknown>(rest);
    const listeners = Object.fromEntries(entries.filter(([, value]) => typeof value === 'function'));
    const options = Object.fromEntries(entries.filter(([, value]) => typeof value !== 'function'));
    const request = {
      job,
      input,
      options,
      listeners: Object.keys(listeners),
      settings,
      unsaved: [...unsaved],
    };
    if (!jobs?.isAlive) jobs = new JobProcess(root);
    return (await jobs.run(request, listeners as Listeners, signal)) as ResultOf<Name>;
  }

  function keyOf(path: string): string {
    checkString('a path', path);
    return resolve(root, path);
  }

  return {
    root,
    setText(path, text) {
      checkString('the text', text);
      unsaved.set(keyOf(path), text);
    },
    clearText: (path) => void unsaved.delete(keyOf(path)),
    async scan(paths = '.', options) {
      if (listOfPaths(paths).includes('-'))
        throw new InputError('a session cannot read standard input: give it the text with setText');
      return run('scan', paths, options);
    },
    score: (source, options) => run('score', source, options),
    locate: (options) => run('locate', undefined, options),
    fix: (options) => run('fix', undefined, options),
    tryPatch: (diff, options) => run('tryPatch', diff, options),
    suggest: (place, options) => run('suggest', place, options),
    complete: (place, options) => run('complete', place, options),
    backtest: (repository = '.', options) => run('backtest', repository, options),
    refit: (repositories, options) => run('refit', repositories, options),
    close: () =>
      (closing ??= jobs?.close(new Failure('cancelled', 'the session was closed')) ?? Promise.resolve()),
  };
}
