import type { FileHistory, PastCommit } from '@faultline/history';
import type { Analysis, ScoredFunction, ScoredLine } from '../scores/analysis';

export const CODE_SIGNALS = [
  'score',
  'tokens',
  'calls',
  'function_length',
  'file_length',
  'example',
] as const;
export const HISTORY_SIGNALS = [
  'file_heat',
  'tested_file_heat',
  'function_heat',
  'lasting_function_heat',
  'age',
  'copies',
  'fixed_names',
] as const;
export const SIGNALS = [...CODE_SIGNALS, ...HISTORY_SIGNALS];

export type SignalName = (typeof SIGNALS)[number];
/** A file without a history has the code's signals alone. */
export type Signals = Partial<Record<SignalName, number>>;

export interface FileFacts {
  /** From the top of its repository. */
  path: string;
  text: string[];
  analysis: Analysis;
  history?: FileHistory;
}

export const YEAR_DAYS = 365;
const MONTH_DAYS = 30;
/** Keeps the logarithm of no heat within reach of that of a little. */
const BASE_HEAT = 0.1;
const SURE = 1e-4;
const EXAMPLE_FOLDER = /(^|[/_-])(examples?|demos?|samples?|(micro)?bench(marks?)?)([/_-])/i;

/** A commit counts for less the older it is, and the more files it changed. */
function heatOf(commits: PastCommit[], years: number, history: FileHistory): number {
  let heat = BASE_HEAT;
  for (const commit of commits)
    heat += Math.exp(-history.daysSince(commit) / (years * YEAR_DAYS)) / Math.sqrt(commit.files);
  return Math.log(heat);
}

/** The signals that a file's lines share. */
export function fileSignalsOf({ path, analysis, history }: FileFacts): Signals {
  const tested = history?.commits.filter(({ withTests }) => withTests) ?? [];
  return {
    file_length: Math.log1p(analysis.functions.reduce((sum, { lines }) => sum + lines.length, 0)),
    // Below the source root, `com/example` is a package like any other.
    example: Number(EXAMPLE_FOLDER.test(path.replace(/(^|\/)(java|com|org)\/.*|[^/]*$/, '/'))),
    file_heat: history && heatOf(history.commits, 1, history),
    tested_file_heat: history && heatOf(tested, 2, history),
  };
}

export function functionSignalsOf({ history }: FileFacts, fn: ScoredFunction): Signals {
  const commits = history?.commitsBetween(fn.line, fn.endLine) ?? [];
  return {
    function_length: Math.log1p(fn.lines.length),
    function_heat: history && heatOf(commits, 1, history),
    lasting_function_heat: history && heatOf(commits, 3, history),
  };
}

export function lineSignalsOf(
  { history, analysis }: FileFacts,
  { line, score, tokens, calls, names }: ScoredLine,
): Signals {
  let lift = 0;
  if (history) for (const name of names) lift += history.fixesOf(analysis.names[name]).lift;
  return {
    score: Math.log((score + SURE) / (1 - score + SURE)),
    tokens: Math.log1p(tokens),
    calls: Math.log1p(calls),
    age: history && Math.log1p(history.daysSince(history.lastChangeOf(line)) / MONTH_DAYS),
    copies: history && Math.log1p(history.copiesOf(line)),
    fixed_names: history && lift / Math.max(1, names.length),
  };
}
