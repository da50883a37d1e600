import { type LocateRefit, refitLocateOn } from '@faultline/api';
import { count, printable, tableText } from '@faultline/reports';
import { untilInterrupted } from '../interruption';
import { writeJsonFile } from '../json-file';
import type { CommonOptions } from '../program/options';
import { note, printResult } from '../terminal/output';

function describe({ bugs, held_out }: LocateRefit, out: string): string {
  const written = `Fitted on ${count(bugs, 'bug')}. Use it with locate --weights ${printable(out)}.`;
  if (!held_out) return `${written}\nOne project gives no figure for others.`;
  const head = ['Each project left out in turn', 'Line in first 1', '5', '10', 'Function in first 1', '5'];
  const rows = Object.entries(held_out).map(([name, figures]) => [
    name,
    ...Object.values<number>({ ...figures }).map((share) => share.toFixed(2)),
  ]);
  return `${tableText({ head, rows })}\n${written}`;
}

export async function refitLocate(path: string, options: CommonOptions & { out: string }): Promise<void> {
  const result = await untilInterrupted((signal) =>
    refitLocateOn(path, { ...options, signal, onNote: note }),
  );
  await writeJsonFile(options.out, result.weights);
  await printResult(options.format, result, () => describe(result, options.out));
}
