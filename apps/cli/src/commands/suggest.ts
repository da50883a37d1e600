import {
  patchPathOf,
  suggestEach,
  suggestForReport,
  type SuggestOptions,
  type SuspectPlace,
} from '@faultline/api';
import { InputError } from '@faultline/errors';
import { replacingLine, unifiedDiff } from '@faultline/findings';
import { type LineSuggestion, suggestionText, suggestSummary } from '@faultline/reports';
import { DataReader, type ReaderOptions } from '../data-reader';
import { untilInterrupted } from '../interruption';
import type { CommonOptions } from '../program/options';
import { hasColour, note, noteLines, print, printResult, warn } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

type Options = CommonOptions & SuggestOptions & ReaderOptions & { data?: string; pick?: number };
type Report = Awaited<ReturnType<typeof suggestForReport>>;

const PLACES = 'FILE:LINE, FILE:FROM-TO or FILE:FUNCTION';

function parsePlace(given: string): SuspectPlace & { path: string } {
  const [, path, from, to, name] = /^(.+):(?:(\d+)(?:-(\d+))?|([\p{L}_$<][^:/\\.]*))$/su.exec(given) ?? [];
  if (path === undefined || /\.java:\d+$/.test(path))
    throw new InputError(`${given}: give a place as ${PLACES}`);
  return name ? { path, function: name } : { path, line: Number(from), endLine: Number(to ?? from) };
}

function checkFlags(options: Options): void {
  const { compile, check, classpath, format, data, pick, top } = options;
  const [stray] = Object.entries({
    root: '--root',
    timeout: '--timeout',
    maxTime: '--max-time',
    tries: '--tries',
  })
    .filter(([name]) => name in options)
    .map(([, flag]) => flag);
  if (stray && check === undefined) throw new InputError(`${stray} needs --check`);
  if (classpath !== undefined && !compile && check === undefined)
    throw new InputError('--classpath needs --compile or --check');
  if (options.build && data !== undefined) throw new InputError('--build needs a place, not --data');
  if (options.skipBad && data === undefined) throw new InputError('--skip-bad needs --data');
  if (format === 'patch' && data !== undefined) throw new InputError('--data prints JSON Lines, not a patch');
  if (pick !== undefined && format !== 'patch') throw new InputError('--pick needs --format patch');
  if (pick !== undefined && top !== undefined && pick > top)
    throw new InputError(`only ${top} are listed, so there is no suggestion ${pick}: raise --top`);
}

async function suggestData(path: string, options: Options): Promise<void> {
  let isEmpty = true;
  for await (const result of suggestEach(new DataReader(options).read(path), {
    ...options,
    onWarning: warn,
  })) {
    isEmpty = false;
    await print(JSON.stringify(result));
  }
  if (isEmpty) warn(`${path} holds no records`);
}

/** Text is printed as it is found. The other formats are one document, so a find is only announced. */
async function search(
  place: SuspectPlace & { path: string },
  options: Options,
  last?: number,
): Promise<Report> {
  const bar = new ProgressBar('Checking');
  const aboveBar =
    <Args extends unknown[]>(write: (...args: Args) => void) =>
    (...args: Args): void => {
      bar.clear();
      write(...args);
    };
  function show(suggestion: LineSuggestion, rank: number): void {
    if (options.format === 'text')
      process.stdout.write(`${suggestionText(place.path, suggestion, rank, hasColour())}\n`);
    else if (options.check) note(`Passes: ${rank}. line ${suggestion.line}: ${suggestion.text.trim()}`);
  }
  const listeners: SuggestOptions = {
    onSuggestion: aboveBar(show),
    onNote: aboveBar(note),
    onWarning: aboveBar(warn),
    onProgress: ({ tried, tries, passed }) =>
      bar.update(tried, tries, `${tried} of at most ${tries} tried, ${passed} passed`),
  };
  const run = (signal?: AbortSignal): Promise<Report> =>
    suggestForReport(place, { ...options, ...listeners, signal }, last).finally(() => bar.stop());
  return options.check || options.apply || options.build ? untilInterrupted(run) : run();
}

/** Suggestions are alternatives, so a patch holds one. */
async function printPatch({ result, file }: Report, rank: number): Promise<void> {
  const chosen = result.suggestions.at(rank - 1);
  noteLines(suggestSummary(result));
  if (chosen && file)
    process.stdout.write(
      unifiedDiff([file.change(replacingLine(chosen))], (path) => patchPathOf(path, '.', note)),
    );
  else if (!result.check) throw new InputError(`there is no suggestion ${rank} to make a patch of`);
}

export async function suggest(place: string | undefined, options: Options): Promise<void> {
  const { data, format, apply, pick } = options;
  checkFlags(options);
  if (place !== undefined && data !== undefined) throw new InputError('give a place or --data, not both');
  if (data !== undefined) return suggestData(data, options);
  if (place === undefined) throw new InputError(`give a place as ${PLACES}, or --data`);

  const chosen = apply ?? (format === 'patch' ? (pick ?? 1) : undefined);
  const report = await search(parsePlace(place), options, chosen);
  const { result } = report;
  if (result.check && result.suggestions.length < (chosen ?? 1)) {
    process.exitCode = 1;
    if (chosen) note(`There is no suggestion ${chosen} that passes, so nothing was written.`);
  }
  if (format === 'patch') await printPatch(report, chosen ?? 1);
  else await printResult(format, result, () => suggestSummary(result));
}
