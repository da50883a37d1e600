import { setImmediate as pause } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { ReadRecord } from '@faultline/datasets';
import { Failure, InputError, kindOf, messageOf } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import {
  EditableFile,
  interleave,
  MAX_SUGGESTIONS,
  Search,
  type Suggestion,
  type SuspectLine,
  suspectLinesOf,
  type Suspects,
  type TryOptions,
} from '@faultline/repair';
import { CAVEAT, count, type LineSuggestion, type SuggestResult } from '@faultline/reports';
import { loadModel } from './model';
import { settingsFor, type SharedOptions } from './options';
import { type OpenSuggester, openSuggester, type SuggesterChoice } from './suggester';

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

/** In this process, and not by `model` or `server`, which name a language model. */
async function scoreLines(source: string, { home, backend }: SharedOptions): Promise<SuspectLine[]> {
  const scorer = await loadModel({ home, backend });
  try {
    return (await scorer.score(source)).lines;
  } finally {
    await scorer.close();
  }
}

/** A mistake in the place is thrown here, before anything is compiled or run. */
async function candidatesFor(
  suggester: OpenSuggester,
  source: string,
  place: SuspectPlace,
  options: SuggestOptions,
): Promise<AsyncIterable<LineSuggestion>> {
  const name = 'path' in place ? place.path : 'the source';
  const { compile, check, top = DEFAULT_TOP } = options;
  const depth = compile || check !== undefined ? MAX_SUGGESTIONS : top;
  const originals = splitLines(source);
  async function draw(line: number): Promise<LineSuggestion[]> {
    const drawn = await naming(name, suggester.suggest({ source, line, top: depth }));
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
    suspectLinesOf(source, place, () => scoreLines(source, options)),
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

/** Also gives the file as it was read, which a patch needs. `stopAfter` ends a check sooner, and changes no number. */
export async function suggestForReport(
  place: SuspectPlace,
  options: SuggestOptions,
  stopAfter = options.apply,
): Promise<{ result: SuggestResult; file?: EditableFile }> {
  const settings = settingsFor(options);
  checkPlace(place);
  checkChoices(options);
  const { top = DEFAULT_TOP, check, apply, encoding } = options;
  const file = 'path' in place ? await EditableFile.read(place.path, encoding) : undefined;
  if (!file && (check !== undefined || apply !== undefined))
    throw new InputError('check and apply need a path, not a source');
  const source = 'source' in place ? place.source.replace(/^\uFEFF/, '') : (file?.source ?? '');

  const suggester = await openSuggester(options, settings);
  try {
    const candidates = await candidatesFor(suggester, source, place, options);
    const wanted = check === undefined ? top : Math.min(top, stopAfter ?? top);
    const found = await new Search(source, file, options).find(candidates, wanted);
    const chosen = apply === undefined ? undefined : found.suggestions.at(apply - 1);
    if (chosen) await file?.apply(chosen);
    else if (apply !== undefined && check === undefined)
      throw new Failure(
        'not-found',
        `found ${count(found.suggestions.length, 'suggestion')}, so there is no number ${apply} to write`,
      );
    const applied = chosen && apply ? apply : null;
    return {
      file,
      result: { model: suggester.model, path: file?.path ?? null, ...found, applied, caveat: CAVEAT },
    };
  } finally {
    suggester.close();
  }
}

/** Guesses what a line should have been. Resolves to what `suggest --format json` prints. */
export async function suggest(place: SuspectPlace, options: SuggestOptions = {}): Promise<SuggestResult> {
  return (await suggestForReport(place, options)).result;
}

/** For the first buggy line of each record of a data file, in their order. */
export async function* suggestEach(
  records: AsyncIterable<ReadRecord>,
  options: SuggestOptions = {},
): AsyncGenerator<{ id: ReadRecord['id']; suggestions: Pick<Suggestion, 'text' | 'score'>[] }> {
  const settings = settingsFor(options);
  checkChoices(options);
  const suggester = await openSuggester(options, settings);
  async function suggestFor({ file }: ReadRecord['record']): Promise<Suggestion[]> {
    if (!file) throw new InputError('it is a row, and suggestions need source and buggy_lines');
    if (file.buggyLines.length === 0) throw new InputError('buggy_lines is empty');
    return suggester.suggest({ source: file.source, line: file.buggyLines[0], top: options.top });
  }
  try {
    for await (const { id, record } of records) {
      const suggestions = await suggestFor(record).catch((error: unknown) => {
        if (kindOf(error) !== 'input') throw error;
        options.onWarning?.(`${record.origin}: no suggestions: ${messageOf(error)}`);
        return [];
      });
      yield { id, suggestions: suggestions.map(({ text, score }) => ({ text, score })) };
    }
  } finally {
    suggester.close();
  }
}
