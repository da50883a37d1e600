import {
  type FixChoice,
  Miner,
  type MiningOptions,
  type MiningSummary,
  resolveFixChoice,
  writeRecords,
} from '@faultline/datasets';
import { Repository } from '@faultline/git';
import { count } from '@faultline/reports';
import { warn } from './terminal/output';
import { ProgressBar } from './terminal/progress-bar';

export type MineOptions = Omit<MiningOptions, 'pattern' | 'commits'> & FixChoice;

export async function mineRepository(
  folder: string,
  out: string,
  { pattern, commits, ...options }: MineOptions,
): Promise<MiningSummary> {
  const repository = await Repository.open(folder);
  if (await repository.isShallow()) {
    warn(`${folder} is a shallow clone, so older fixes are missing; "git fetch --unshallow" gets them`);
  }
  const bar = new ProgressBar('Mining');
  const miner = new Miner(repository, {
    ...options,
    ...(await resolveFixChoice(repository, { pattern, commits })),
    onProgress: (done, total) => bar.update(done, total, `${done} of ${count(total, 'fix commit')}`),
  });
  await writeRecords(out, miner.records()).finally(() => bar.stop());
  if (miner.summary.files.kept === 0)
    warn(`found no buggy lines in ${folder}; --pattern or --commits can say which commits are fixes`);
  return miner.summary;
}
