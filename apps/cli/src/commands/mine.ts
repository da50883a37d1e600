import { type MineOptions, mineRepository } from '../mining';
import type { CommonOptions } from '../program/options';
import { describeMining } from '../terminal/data-summaries';
import { printResult } from '../terminal/output';

export async function mine(
  folder: string,
  options: CommonOptions & MineOptions & { out: string },
): Promise<void> {
  const { out, format } = options;
  const summary = await mineRepository(folder, out, options);
  await printResult(format, { out, records: summary.files.kept, ...summary }, () =>
    describeMining(summary, out),
  );
}
