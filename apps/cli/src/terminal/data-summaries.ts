import type { Counts, MiningSummary, SplitSummary } from '@faultline/datasets';
import { count, printable } from '@faultline/reports';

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
