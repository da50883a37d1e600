import { type FixChoice, resolveFixChoice } from '@faultline/datasets';
import { InputError } from '@faultline/errors';
import { mainLineOf, Repository } from '@faultline/git';
import { IGNORE_REVS_FILE, openHistory } from '@faultline/history';
import { splitLines } from '@faultline/java';
import type { BacktestResult } from '@faultline/reports';
import { targetsOfCommit, textInCommit } from '../files/commit-targets';
import { RankedFile, type RankedLine } from '../priority/ranked-file';
import type { Weights } from '../priority/weights';
import { analyseTargets } from '../scores/analyse-targets';
import type { AnalysedFile } from '../scores/read-target';
import type { ScanContext } from '../context';
import { findLaterFixes, type LaterFix } from './later-fixes';
import { dateOf, dayOf, type Period, periodOf } from './period';

/** With fewer, an interval is too wide to tell any ranking from chance. */
export const MIN_FIXES = 20;

export interface SnapshotOptions extends FixChoice {
  /** The day to rank the repository at. By default, `months` before its newest commit. */
  at?: string;
  /** For how long after it fixes count. 24 unless given. */
  months?: number;
  exclude?: string[];
}

/** A repository as it stood, with what was fixed in it afterwards. */
export interface LabelledSnapshot extends Pick<BacktestResult, 'commit' | 'skipped' | 'warnings'> {
  period: Period;
  files: number;
  lines: RankedLine[];
  /** For each line, the number of its function. */
  functionOf: number[];
  /** Each with the indexes of its lines. */
  fixes: (Omit<LaterFix, 'lines'> & { lines: number[] })[];
}

async function periodIn(repository: Repository, { at, months }: SnapshotOptions): Promise<Period> {
  const head = await repository.commitOf('HEAD');
  if (!head) throw new InputError(`${repository.folder} has no commits`);
  const mainLine = await mainLineOf(repository, head);
  const period = periodOf(mainLine, at, months);
  if (period.earlier.length > 0) return period;
  const remedy = (await repository.isCutOffAt(mainLine[0].id))
    ? 'It is a shallow clone: run "git fetch --unshallow"'
    : 'Give a later --at, or fewer --months';
  throw new InputError(
    `${repository.folder} has no commit before ${dayOf(period.at)}: its first is from ${dayOf(dateOf(mainLine[0]))}. ${remedy}`,
  );
}

/** Reads git's objects alone. Only the fixes are taken from after the date. */
export async function readSnapshot(
  folder: string,
  options: SnapshotOptions,
  weights: Weights,
  context: ScanContext,
): Promise<LabelledSnapshot> {
  const { cache, onProgress } = context;
  const repository = await (await Repository.open(folder)).top();
  const period = await periodIn(repository, options);
  const choice = await resolveFixChoice(repository, options);
  const commit = period.earlier[period.earlier.length - 1].id;
  const { targets, skipped } = await targetsOfCommit(repository, commit, options.exclude ?? []);
  const warnings: LabelledSnapshot['warnings'] = [];
  const analyseAll = async (): Promise<AnalysedFile[]> => {
    const files: AnalysedFile[] = [];
    let done = 0;
    for await (const result of analyseTargets(targets, context)) {
      onProgress({ stage: 'files', done: ++done, total: targets.length });
      if ('analysis' in result) files.push(result);
    }
    return files.sort((a, b) => (a.target.path < b.target.path ? -1 : 1));
  };
  const [history, files] = await Promise.all([
    openHistory(repository, period.earlier, {
      cache,
      ignoreRevs: await textInCommit(repository, commit, IGNORE_REVS_FILE),
      onProgress: (done, total) => onProgress({ stage: 'history', done, total }),
      onWarning: (file, message) => warnings.push({ path: file || '.', message }),
    }),
    analyseAll(),
  ]);

  const [lines, functionOf]: [RankedLine[], number[]] = [[], []];
  const indexOf = new Map<string, number>();
  let functions = 0;
  for (const { target, source, analysis } of files) {
    const [{ path }, text] = [target, splitLines(source)];
    for (const message of analysis.warnings) warnings.push({ path, message });
    const file = new RankedFile(
      target,
      { path, text, analysis, history: history.of(path, text, analysis.digest) },
      weights,
    );
    for (const fn of file.functions) {
      for (const line of fn.lines) {
        indexOf.set(`${line.line} ${path}`, lines.push(line) - 1);
        functionOf.push(functions);
      }
      functions++;
    }
  }
  const sources = new Map(files.map(({ target, source }) => [target.path, source]));
  const later = await findLaterFixes(repository, period.later, sources, choice, (done, total) =>
    onProgress({ stage: 'fixes', done, total }),
  );
  const fixes = later
    .map((fix) => ({
      ...fix,
      lines: fix.lines.flatMap(({ path, line }) => indexOf.get(`${line} ${path}`) ?? []),
    }))
    .filter((fix) => fix.lines.length > 0);
  return { commit, period, files: files.length, lines, functionOf, fixes, skipped, warnings };
}
