import { existsSync } from 'node:fs';
import { setImmediate as pause } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { ReadRecord } from '@faultline/datasets';
import { Failure, InputError, kindOf, messageOf } from '@faultline/errors';
import { applyPatch, EditableFile, replacingLine } from '@faultline/findings';
import { splitLines } from '@faultline/java';
import {
  FileNames,
  interleave,
  MAX_SUGGESTIONS,
  mixTyped,
  Search,
  type Suggestion,
  suspectLinesOf,
  type Suspects,
  type TryOptions,
} from '@faultline/repair';
import { CAVEAT, count, type LineSuggestion, type SuggestResult } from '@faultline/reports';
import { buildOfFile } from './file-build';
import { scoreJob } from './model';
import type { OpenSuggester, SuggesterChoice } from './models/suggester';
import type { SharedOptions } from './options';
import { eachInWorkspace, inWorkspace, type Workspace } from './session/workspace';

/** A file, or Java source as text, and the lines of it that may be wrong. */
export type SuspectPlace = ({ path: string } | { source: string }) & Suspects;

export interface SuggestOptions extends SuggesterChoice, SharedOptions, TryOptions {
  /** How many suggestions: 5 unless given, and at most 1,000. */
  top?: number;
  /** Write the suggestion of this number, from 1, to the file. */
  apply?: number;
  /** Of a file that is not Unicode. It is guessed unless given. */
  encoding?: string;
}

const DEFAULT_TOP = 5;

function checkPlace(place: SuspectPlace): void {
  const given: Record<string, unknown> = { ...place };
  const has = (name: string, type: string): boolean => typeof given[name] === type;
  const hasFile = 'path' in given ? has('path', 'string') && !('source' in given) : has('source', 'string');
  const hasLines =
    'function' in given ? has('function', 'string') && !('line' in given) : has('line', 'number');
  if (!hasFile || !hasLines)
    throw new InputError(
      `expected a path or a source, and a line or a function, not ${inspect(place, { maxStringLength: 40 })}`,
    );
}

function checkChoices({ top = DEFAULT_TOP, apply, check }: SuggestOptions): void {
  if (top > MAX_SUGGESTIONS) throw new InputError(`--top is at most ${MAX_SUGGESTIONS}, not ${top}`);
  if (typeof apply === 'boolean') throw new InputError(`apply cannot be ${inspect(apply)}: expected number`);
  if (apply !== undefined && apply > top)
    throw new InputError(`only ${top} are listed, so there is no suggestion ${apply}: raise --top`);
  if (check?.trim() === '') throw new InputError('--check needs a command');
}

function naming<T>(name: string, work: Promise<T>): Promise<T> {
  return work.catch((cause: unknown) =>
    Promise.reject(
      kindOf(cause) === 'input' ? new InputError(`${name}: ${messageOf(cause)}`, { cause }) : cause,
    ),
  );
}

/** A mistake in the place is thrown here, before anything is compiled or run. */
async function candidatesFor(
  workspace: Workspace,
  suggester: OpenSuggester,
  source: string,
  place: SuspectPlace,
  options: SuggestOptions,
  names: FileNames | undefined,
): Promise<AsyncIterable<LineSuggestion>> {
  const name = 'path' in place ? place.path : 'the source';
  const { compile, check, top = DEFAULT_TOP } = options;
  const depth = compile || check !== undefined ? MAX_SUGGESTIONS : top;
  const originals = splitLines(source);
  async function draw(line: number): Promise<LineSuggestion[]> {
    const ranked = (top: number): Promise<Suggestion[]> =>
      naming(name, suggester.suggest({ source, line, top }));
    let drawn = await ranked(depth);
    const typed = (await names?.alternativesAt(source, line)) ?? [];
    if (typed.length > 0) {
      // Mixed with all of them, so that a longer list still starts with the shorter one.
      const all = depth === MAX_SUGGESTIONS ? drawn : await ranked(MAX_SUGGESTIONS);
      drawn = mixTyped(all, typed, { lines: originals, line }).slice(0, depth);
    }
    return drawn.map(({ text, score, origin }) => ({
      line,
      original: originals[line - 1],
      text,
      score,
      origin,
    }));
  }
  const lines = await naming(
    name,
    // Not by `model` or `server`, which name a language model.
    suspectLinesOf(source, place, async () => (await scoreJob(workspace, source, {})).lines),
  );
  if (lines.length === 1) {
    const only = await draw(lines[0].line);
    return interleave(lines, async () => only);
  }
  return interleave(lines, async (line) => {
    // Drawing holds the thread, and a signal must get its turn between lines.
    await pause();
    return draw(line).catch((error: unknown) => {
      if (kindOf(error) !== 'input') throw error;
      options.onWarning?.(messageOf(error));
      return [];
    });
  });
}

/** A check or a write would go by the file, and not by the text that stands in for it. */
async function readPlace(
  { unsaved }: Workspace,
  place: SuspectPlace,
  { check, apply, encoding }: SuggestOptions,
): Promise<{ source: string; file?: EditableFile }> {
  const needsFile = check !== undefined || apply !== undefined;
  if ('source' in place) {
    if (needsFile) throw new InputError('check and apply need a path, not a source');
    return { source: place.source.replace(/^\uFEFF/, '') };
  }
  const text = unsaved.of(place.path);
  const isNew = text !== undefined && !existsSync(place.path);
  const file = isNew ? undefined : await EditableFile.read(place.path, encoding);
  const source = text ?? file?.source ?? '';
  if (source === file?.source) return { source, file };
  if (needsFile)
    throw new Failure('conflict', `${place.path} has unsaved text: save it before check or apply`);
  return { source };
}

async function report(
  workspace: Workspace,
  place: SuspectPlace,
  options: SuggestOptions,
  stopAfter = options.apply,
): Promise<{ result: SuggestResult; file?: EditableFile }> {
  checkPlace(place);
  checkChoices(options);
  const { top = DEFAULT_TOP, check, apply } = options;
  const { source, file } = await readPlace(workspace, place, options);
  const suggester = await workspace.suggester(options);
  const wanted = check === undefined ? top : Math.min(top, stopAfter ?? top);
  const build = options.build && options.classpath === undefined;
  const fromBuild = 'path' in place ? buildOfFile(workspace, place.path, { ...options, build }) : undefined;
  const names = fromBuild && new FileNames(fromBuild);
  const found = await candidatesFor(workspace, suggester, source, place, options, names)
    .then((candidates) => new Search(source, file, options, fromBuild).find(candidates, wanted))
    .finally(() => names?.close());
  const chosen = apply === undefined ? undefined : found.suggestions.at(apply - 1);
  if (chosen && file) applyPatch([file.change(replacingLine(chosen))]);
  else if (apply !== undefined && check === undefined)
    throw new Failure(
      'not-found',
      `found ${count(found.suggestions.length, 'suggestion')}, so there is no number ${apply} to write`,
    );
  const applied = chosen && apply ? apply : null;
  return {
    file,
    result: {
      model: suggester.model,
      path: 'path' in place ? place.path : null,
      ...found,
      applied,
      caveat: CAVEAT,
    },
  };
}

export async function suggestJob(
  workspace: Workspace,
  place: SuspectPlace,
  options: SuggestOptions,
): Promise<SuggestResult> {
  return (await report(workspace, place, options)).result;
}

/** Also gives the file as it was read, which a patch needs. `stopAfter` ends a check sooner, and changes no number. */
export function suggestForReport(
  place: SuspectPlace,
  options: SuggestOptions,
  stopAfter?: number,
): Promise<{ result: SuggestResult; file?: EditableFile }> {
  return inWorkspace(options, (workspace) => report(workspace, place, options, stopAfter));
}

/** Guesses what a line should have been. Resolves to what `suggest --format json` prints. */
export function suggest(place: SuspectPlace, options: SuggestOptions = {}): Promise<SuggestResult> {
  return inWorkspace(options, (workspace) => suggestJob(workspace, place, options));
}

/** For the first buggy line of each record of a data file, in their order. */
export function suggestEach(
  records: AsyncIterable<ReadRecord>,
  options: SuggestOptions = {},
): AsyncGenerator<{ id: ReadRecord['id']; suggestions: Pick<Suggestion, 'text' | 'score'>[] }> {
  return eachInWorkspace(options, async function* (workspace) {
    checkChoices(options);
    const suggester = await workspace.suggester(options);
    async function suggestFor({ file }: ReadRecord['record']): Promise<Suggestion[]> {
      if (!file) throw new InputError('it is a row, and suggestions need source and buggy_lines');
      if (file.buggyLines.length === 0) throw new InputError('buggy_lines is empty');
      return suggester.suggest({ source: file.source, line: file.buggyLines[0], top: options.top });
    }
    for await (const { id, record } of records) {
      const suggestions = await suggestFor(record).catch((error: unknown) => {
        if (kindOf(error) !== 'input') throw error;
        options.onWarning?.(`${record.origin}: no suggestions: ${messageOf(error)}`);
        return [];
      });
      yield { id, suggestions: suggestions.map(({ text, score }) => ({ text, score })) };
    }
  });
}
