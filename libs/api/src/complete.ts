import { inspect } from 'node:util';
import type { GapRecord } from '@faultline/datasets';
import { InputError } from '@faultline/errors';
import { FileNames } from '@faultline/repair';
import type { Completion, CompletionRequest } from '@faultline/scoring';
import { completeWithNames } from './complete-with-names';
import { buildOfFile } from './file-build';
import type { ModelOptions } from './model';
import type { Abortable } from './options';
import { eachInWorkspace, inWorkspace, type Workspace } from './session/workspace';

/** A place in Java source, between two tokens. */
export interface Place {
  prefix: string;
  /** If it holds code, the place is a gap to fill. */
  suffix?: string;
  /** The suffix is only context, and need not follow at once. */
  continues?: boolean;
  /** The file that the source stands for. If its build is known, javac says which members exist. */
  path?: string;
}

export interface CompleteOptions extends ModelOptions, Abortable {
  /** 1 unless given. For a gap it is the most that may fill it, and 8 unless given. At most 64. */
  tokens?: number;
  /** How many completions: 5 unless given, and at most 50. */
  top?: number;
  /** Ask Maven or Gradle how the place's `path` is compiled. That compiles the project, and runs its build's code. */
  build?: boolean;
  onNote?: (message: string) => void;
}

export interface CompleteResult {
  /** NAME@VERSION, or the folder of an exported model. */
  model: string;
  /** Best first. */
  completions: Completion[];
}

export async function completeJob(
  workspace: Workspace,
  place: Place,
  options: CompleteOptions,
): Promise<CompleteResult> {
  const { prefix, suffix = '', continues, path }: Partial<Place> = place ?? {};
  if (typeof prefix !== 'string' || typeof suffix !== 'string')
    throw new InputError(
      `expected { prefix, suffix } with Java source as strings, not ${inspect(place, { maxStringLength: 40 })}`,
    );
  if (path !== undefined && typeof path !== 'string') throw new InputError(`path cannot be ${inspect(path)}`);
  const { tokens, top, signal, build } = options;
  if (build && path === undefined) throw new InputError('build needs a place with a path');
  const completer = await workspace.completer(options);
  const { model } = completer;
  const ask = (request: CompletionRequest): Promise<Completion[]> => completer.complete(request, signal);
  const request = { prefix, suffix, continues, tokens, top };
  if (path === undefined) return { model, completions: await ask(request) };
  const names = new FileNames(buildOfFile(workspace, path, options));
  return { model, completions: await completeWithNames(ask, names, request).finally(() => names.close()) };
}

/** What comes next at a place, or fills the gap there. Resolves to what `complete --format json` prints. */
export function complete(place: Place, options: CompleteOptions = {}): Promise<CompleteResult> {
  return inWorkspace(options, (workspace) => completeJob(workspace, place, options));
}

/** Completes the records of a data file, in their order. */
export function completeEach(
  records: AsyncIterable<GapRecord>,
  options: CompleteOptions = {},
): AsyncGenerator<{ id: GapRecord['id']; completions: Completion[] }> {
  return eachInWorkspace(options, async function* (workspace) {
    const { tokens, top, signal } = options;
    const completer = await workspace.completer(options);
    for await (const { id, prefix, suffix } of records)
      yield { id, completions: await completer.complete({ prefix, suffix, tokens, top }, signal) };
  });
}
