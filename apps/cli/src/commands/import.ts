import { importRecords, writeRecords } from '@faultline/datasets';
import { count, printable } from '@faultline/reports';
import type { CommonOptions } from '../program/options';
import { describeCounts } from '../terminal/data-summaries';
import { printResult, warn } from '../terminal/output';

export async function importData(
  folder: string,
  after: string | undefined,
  { out, format, encoding }: CommonOptions & { out: string; encoding?: string },
): Promise<void> {
  const files = { kept: 0, dropped: {} };
  const records = await writeRecords(out, importRecords(folder, after, files, { encoding, warn }));
  await printResult(
    format,
    { out, records, files },
    () => `${describeCounts('Files', files)}\nWrote ${count(records, 'record')} to ${printable(out)}`,
  );
}
