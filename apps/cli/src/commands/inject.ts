import { plantInTrees, writeRecords } from '@faultline/datasets';
import { count, printable } from '@faultline/reports';
import type { CommonOptions } from '../program/options';
import { printResult, warn } from '../terminal/output';

export async function inject(
  paths: string[],
  { out, format, ...plan }: CommonOptions & { out: string; perFile: number; seed: number },
): Promise<void> {
  const { records, summary } = plantInTrees(paths, plan);
  const written = await writeRecords(out, records);
  for (const { path, reason } of summary.skipped) warn(`skipped ${path}: ${reason}`);
  const kinds = Object.entries(summary.kinds).map(([kind, number]) => `${kind} ${number}`);
  await printResult(
    format,
    { out, records: written, ...summary },
    () =>
      `Planted ${count(written, 'synthetic bug')} (${kinds.join(', ')}) from ${count(summary.files, 'file')} in ${printable(out)}` +
      (summary.files_without_site > 0
        ? `; ${count(summary.files_without_site, 'file')} had no place for one`
        : ''),
  );
}
