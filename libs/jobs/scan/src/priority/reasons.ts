// Why a line or function ranks where it does, in words that can be checked in git. They name commits, never people.
import { type FileHistory, isUncommitted, type PastCommit } from '@faultline/history';
import type { ScoredFunction, ScoredLine } from '../scores/analysis';
import { type FileFacts, type SignalName, type Signals, YEAR_DAYS } from './signals';
import { liftOf, type Weights } from './weights';

const MAX_REASONS = 3;
const NOTABLE_NAME = { fixes: 3, lift: 1 };

const timesOf = (count: number): string => ['once', 'twice'][count - 1] ?? `${count} times`;
const nameOf = ({ id, seconds }: PastCommit): string =>
  `${id.slice(0, 7)} (${new Date(seconds * 1000).toISOString().slice(0, 10)})`;

function changesOf(subject: string, all: PastCommit[], history: FileHistory): string | undefined {
  const commits = all.filter((commit) => !isUncommitted(commit));
  const recent = commits.filter((commit) => history.daysSince(commit) <= YEAR_DAYS);
  const last = recent.at(-1) ?? commits.at(-1);
  const hasMore = commits.length < all.length;
  if (!last) return hasMore ? `${subject} has uncommitted changes` : undefined;
  const changes =
    recent.length > 0
      ? `changed ${timesOf(recent.length)} in the last year, ${recent.length > 1 ? 'last ' : ''}in ${nameOf(last)}`
      : `last changed in ${nameOf(last)}`;
  return `${subject} ${hasMore ? 'has uncommitted changes, and ' : ''}${changes}`;
}

function nameReasonOf(names: string[], history: FileHistory): string | undefined {
  const [best] = names
    .map(history.fixesOf)
    .filter(({ fixes, lift }) => fixes.length >= NOTABLE_NAME.fixes && lift >= NOTABLE_NAME.lift)
    .sort((a, b) => b.lift - a.lift);
  if (!best) return undefined;
  const { name, fixes } = best;
  return `${fixes.length} fixes changed lines with "${name}", last ${nameOf(fixes[fixes.length - 1])}`;
}

const standingOf = ({ percentile }: ScoredLine): string =>
  `scores above ${Math.min(99, Math.floor(percentile))}% of lines`;

/** The strongest first. The history's best is always among them, and the others only if they lift the line. */
export function reasonsOfLine(
  { history, analysis }: FileFacts,
  fn: ScoredFunction,
  scored: ScoredLine,
  weighed?: { weights: Weights; signals: Signals },
): string[] {
  const ofCode = `its code ${standingOf(scored)}`;
  if (!history || !weighed) return [ofCode];
  const [{ line }, names] = [scored, scored.names.map((name) => analysis.names[name])];
  const candidates: [string | undefined, SignalName[]][] = [
    [changesOf('the line', history.commitsBetween(line, line), history), ['age']],
    [
      changesOf('its function', history.commitsBetween(fn.line, fn.endLine), history),
      ['function_heat', 'lasting_function_heat'],
    ],
    [changesOf('its file', history.commits, history), ['file_heat', 'tested_file_heat']],
    [nameReasonOf(names, history), ['fixed_names']],
    [ofCode, ['score', 'tokens', 'calls']],
  ];
  const reasons = candidates
    .flatMap(([text, signals]) =>
      text ? [{ text, lift: liftOf(weighed.weights, weighed.signals, signals) }] : [],
    )
    .sort((a, b) => b.lift - a.lift);
  const ofHistory = reasons.find(({ text }) => text !== ofCode) ?? reasons[0];
  return reasons
    .filter((reason) => reason.lift > 0 || reason === ofHistory)
    .slice(0, MAX_REASONS)
    .map(({ text }) => text);
}

export function reasonsOfFunction({ history }: FileFacts, fn: ScoredFunction, lines: ScoredLine[]): string[] {
  const best = lines.reduce((a, b) => (b.score > a.score ? b : a));
  return [
    history && changesOf('it', history.commitsBetween(fn.line, fn.endLine), history),
    history && changesOf('its file', history.commits, history),
    lines.length > 1
      ? `of its ${lines.length} ranked lines, line ${best.line} ${standingOf(best)}`
      : `line ${best.line} ${standingOf(best)}`,
  ].filter((reason) => reason !== undefined);
}
