import {
  type Counts,
  Miner,
  type MiningOptions,
  type MiningSummary,
  resolveCommitList,
  type SplitSummary,
  writeRecords,
} from '@faultline/datasets';
import { InputError, messageOf } from '@faultline/errors';
import { Repository } from '@faultline/git';
import { readSourceFile } from '@faultline/java';
import { count, printable } from '@faultline/reports';
import { warn } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

export type MineOptions = Omit<MiningOptions, 'pattern' | 'commits'> & { pattern?: string; commits?: string };

function compile(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'im');
  } catch (cause) {
    throw new InputError(`--pattern: ${messageOf(cause)}`, { cause });
  }
}

async function listedCommits(repository: Repository, path: string): Promise<string[]> {
  const text = await readSourceFile(path).catch((cause: unknown) =>
    Promise.reject(new InputError(`${path}: ${messageOf(cause)}`)),
  );
  return resolveCommitList(repository, text, path);
}

export async function mineRepository(
  folder: string,
  out: string,
  { pattern, commits, ...options }: MineOptions,
): Promise<MiningSummary> {
  const repository = await Repository.open(folder);
  if ((await repository.text(['rev-parse', '--is-shallow-repository'])) === 'true') {
    warn(`${folder} is a shallow clone, so older fixes are missing; "git fetch --unshallow" gets them`);
  }
  const bar = new ProgressBar('Mining');
  const miner = new Miner(repository, {
    ...options,
    pattern: pattern === undefined ? undefined : compile(pattern),
    commits: commits === undefined ? undefined : await listedCommits(repository, commits),
    onProgress: (done, total) => bar.update(done, total, `${done} of ${count(total, 'fix commit')}`),
  });
  await writeRecords(out, miner.records()).finally(() => bar.stop());
  if (miner.summary.files.kept === 0)
    warn(`found no buggy lines in ${folder}; --pattern or --commits can say which commits are fixes`);
  return miner.summary;
}

export function describeCounts(title: string, { kept, dropped }: Counts): string {
  const reasons = Object.entries(dropped)
    .sort(([, a], [, b]) => b - a)
    .map(([reason, number]) => `${reason} ${number}`);
  return `${title}: kept ${kept}; dropped: ${reasons.join(', ') || 'none'}`;
}

export function describeMining({ commits, files, buggy_lines }: MiningSummary, out: string): string {
  const total = `Wrote ${count(files.kept, 'record')} with ${count(buggy_lines, 'buggy line')} to ${printable(out)}`;
  return [describeCounts('Commits', commits), describeCounts('Java files of fixes', files), total].join('\n');
}

export function describeSplit({ splits, dropped, unlabelled_functions }: SplitSummary): string {
  return [
    ...Object.entries({ ...splits, dropped }).map(
      ([name, { path, records }]) => `${name}: ${count(records, 'record')} in ${printable(path)}`,
    ),
    `Records are dropped when their buggy function is also on a later side. ${count(unlabelled_functions, 'clean function')} lost their labels for that reason.`,
  ].join('\n');
}
