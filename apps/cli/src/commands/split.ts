import { type SplitPlan, splitRecords } from '@faultline/datasets';
import { DataReader, type ReaderOptions } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { describeSplit } from '../terminal/data-summaries';
import { printResult } from '../terminal/output';

export async function split(
  path: string,
  options: CommonOptions & ReaderOptions & SplitPlan & { out: string },
): Promise<void> {
  const reader = new DataReader(options);
  const summary = await splitRecords(reader.read(path), options.out, options);
  await printResult(options.format, { ...summary, ...reader.summary() }, () => describeSplit(summary));
}
