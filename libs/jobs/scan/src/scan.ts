import { InputError } from '@faultline/errors';
import type { History } from '@faultline/history';
import { splitLines } from '@faultline/java';
import { placesAmong } from '@faultline/metrics';
import type { Finding, FunctionFinding, ScanReport } from '@faultline/reports';
import { detailFiles } from './details';
import { changedTargets } from './files/changed-targets';
import { findTargets, type Selection, type SelectionOptions, STDIN_PATH } from './files/targets';
import { UnsavedTexts } from './files/unsaved-texts';
import { RankedFile, type RankedFunction, type RankedLine } from './priority/ranked-file';
import { readWeights, type Weights } from './priority/weights';
import { Ranking } from './ranking';
import { analyseTargets } from './scores/analyse-targets';
import { Analyser } from './scores/analysis';
import type { AnalysedFile, TargetResult } from './scores/read-target';
import { groupByWorkTree, historyOf, type WorkTree } from './work-trees';
import type { ScanContext } from './context';

export interface ScanOptions extends Partial<SelectionOptions> {
  /** Only the lines that changed since the merge base with this revision. */
  diff?: string;
  /** Only the staged lines, as they are in the index. */
  staged?: boolean;
  /** How many lines, and how many functions, to list. 20 unless given. */
  top?: number;
  all?: boolean;
  /** Lines that score above it are listed too, wherever they rank. */
  failAbove?: number;
  by?: 'line' | 'function';
  /** False ranks by code alone. */
  history?: boolean;
  /** A file that `refit` wrote. */
  weights?: string;
  /** Hears what is worth saying, and is no warning. */
  onNote?: (message: string) => void;
}

/** Whose source a report shows: no file's, that of the listed lines, or that of the hottest files too. */
export type SourceShown = 'none' | 'listed' | 'hottest';

const DEFAULT_TOP = 20;
const HOTTEST_FILES = 100;
/** Files are scored while the history is read, until this much of them waits for it. */
const MAX_WAITING_CHARACTERS = 2 ** 26;

/** The files and lines that a scan ranks. "-" is standard input. */
export async function selectTargets(
  paths: string[],
  options: ScanOptions,
  unsaved = new UnsavedTexts(),
): Promise<Selection> {
  const { diff, staged = false, exclude = [], includeTests = false, includeGenerated = false } = options;
  const selection = { exclude, includeTests, includeGenerated };
  if (diff === undefined && !staged) return findTargets(paths, selection, unsaved);
  if (paths.includes('-'))
    throw new InputError('--diff and --staged compare files in a repository, and cannot read standard input');
  // The index holds what was saved and added, whatever an editor holds.
  return changedTargets(paths, { revision: diff, staged }, selection, staged ? new UnsavedTexts() : unsaved);
}

async function rankWorkTree(
  { root, targets }: WorkTree,
  weights: Weights | undefined,
  context: ScanContext,
  ranking: Ranking,
  onFile: (result: TargetResult) => void,
): Promise<void> {
  const reading = root && weights ? historyOf(root, context, ranking) : undefined;
  let isRead = !reading;
  reading?.then(() => (isRead = true)).catch(() => (isRead = true));
  const waiting: AnalysedFile[] = [];
  let characters = 0;
  const rankWaiting = (history: History | undefined): void => {
    for (const { target, source, analysis } of waiting.splice(0)) {
      const [path, text] = [targets.get(target.path)?.path ?? target.path, splitLines(source)];
      const facts = { path, text, analysis, history: history?.of(path, text, analysis.digest) };
      // Beside files that have a history, one that has none must be ranked on the same scale.
      ranking.add(new RankedFile(target, facts, ranking.history.length > 0 ? weights : undefined));
    }
  };
  const all = Array.from(targets.values(), ({ target }) => target);
  for await (const result of analyseTargets(all, context)) {
    onFile(result);
    if ('reason' in result) ranking.skipped.push({ path: result.target.path, reason: result.reason });
    else if ('isGenerated' in result) ranking.summary.left_out.generated++;
    else {
      waiting.push(result);
      characters += result.source.length;
      if (isRead || characters > MAX_WAITING_CHARACTERS) rankWaiting(await reading);
    }
  }
  rankWaiting(await reading);
}

const byPath = (a: { path: string }, b: { path: string }): number =>
  a.path < b.path ? -1 : Number(a.path > b.path);

async function reportOf(
  ranking: Ranking,
  { unchecked }: Selection,
  { by = 'line', failAbove }: ScanOptions,
  shown: SourceShown,
  { scorer, cache }: ScanContext,
): Promise<ScanReport> {
  const [lines, functions] = [ranking.lines(), ranking.functions.list()];
  const sources = new Map<Finding | FunctionFinding, RankedLine | RankedFunction>();
  const noted = <Found extends Finding | FunctionFinding>(
    found: Found,
    ranked: RankedLine | RankedFunction,
  ): Found => {
    sources.set(found, ranked);
    return found;
  };
  const listed = by === 'line' ? lines : lines.filter(({ scored }) => scored.score > (failAbove ?? Infinity));
  const detailed = { none: [], listed, hottest: [...lines, ...functions, ...ranking.peaks.list()] }[shown];
  let placeOf: ReturnType<typeof placesAmong> | undefined;
  return {
    model: scorer.model,
    findings: lines.map((line) => noted(line.file.findingOf(line), line)),
    functions: functions.map((fn) => noted(fn.file.functionFindingOf(fn), fn)),
    skipped: ranking.skipped.sort(byPath),
    warnings: ranking.warnings.sort(byPath),
    summary: ranking.summary,
    history: ranking.history,
    by,
    gate: failAbove,
    unchecked: [...ranking.skipped, ...unchecked].sort(byPath),
    details: await detailFiles(
      detailed.map(({ file }) => file),
      shown === 'hottest' ? lines : listed,
      new Analyser(scorer, cache),
    ),
    files: ranking.totals.sort(byPath),
    rankOf: (priority) => (placeOf ??= placesAmong(ranking.priorities))(priority).before + 1,
    occurrenceOf: (found) => {
      const ranked = sources.get(found);
      return ranked?.file.occurrenceOf(ranked) ?? 1;
    },
  };
}

/** Ranks the lines and functions of the selected files. */
export async function rankSelection(
  selection: Selection,
  options: ScanOptions,
  context: ScanContext,
  shown: SourceShown = 'none',
): Promise<ScanReport> {
  const weights = options.history === false ? undefined : await readWeights(options.weights);
  const ranking = new Ranking(selection, {
    top: options.all ? Infinity : (options.top ?? DEFAULT_TOP),
    gate: options.failAbove ?? Infinity,
    files: shown === 'hottest' ? HOTTEST_FILES : 0,
  });
  let done = 0;
  const onFile = (result: TargetResult): void => {
    context.onProgress({ stage: 'files', done: ++done, total: selection.targets.length });
    // The lines that the parser lost have no score. An empty file has none to lose.
    const reason =
      'analysis' in result && result.analysis.warnings.find((each) => !each.includes('is empty'));
    if (reason) selection.unchecked.push({ path: result.target.path, reason });
  };
  for (const tree of groupByWorkTree(selection.targets)) {
    if (weights && !tree.root && [...tree.targets.keys()].some((path) => path !== STDIN_PATH))
      options.onNote?.('Files outside a git repository have no history, so they are ranked by code alone.');
    await rankWorkTree(tree, weights, context, ranking, onFile);
  }
  return reportOf(ranking, selection, options, shown, context);
}
