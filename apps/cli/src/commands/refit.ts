import { refit as runRefit, type RefitOptions, type RefitResult } from '@faultline/api';
import { count, printable, tableText } from '@faultline/reports';
import { writeJsonFile } from '../json-file';
import type { CommonOptions } from '../program/options';
import { note, printResult, warn } from '../terminal/output';
import { withProgress } from '../terminal/stage-progress';

function describe({ weights, held_out }: RefitResult, out: string): string {
  const written = `Fitted on ${count(weights.fittedOn.length, 'snapshot')}. Use it with --weights ${printable(out)}.`;
  if (!held_out) return `${written}\nOne repository gives no figure for others. Backtest it at a later date.`;
  const rows = Object.entries(held_out).map(([name, { auc, recall_at_20, functions_fixed }]) => [
    name.replace('_', ' '),
    ...[auc, recall_at_20, functions_fixed].map((value) => value.toFixed(3)),
  ]);
  const head = ['Each repository left out in turn', 'AUC', 'Found in first 20%', 'First 20 functions fixed'];
  return `${tableText({ head, rows })}\n${written}`;
}

export async function refit(
  folders: string[],
  options: CommonOptions & RefitOptions & { out: string },
): Promise<void> {
  const { out, format } = options;
  const result = await withProgress('Reading', (onProgress) =>
    runRefit(folders, { ...options, onProgress, onNote: note, onWarning: warn }),
  );
  await writeJsonFile(out, result.weights);
  await printResult(format, result, () => describe(result, out));
}
