import {
  Miner,
  type MiningOptions,
  type MiningSummary,
  resolveCommitList,
  writeRecords,
} from '@faultline/datasets';
import { InputError, messageOf } from '@faultline/errors';
import { Repository } from '@faultline/git';
import { readSourceFile } from '@faultline/java';
import { count } from '@faultline/reports';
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
