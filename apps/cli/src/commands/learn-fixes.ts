import { learnFixes as learn, type LearnFixesOptions } from '@faultline/api';
import { replaceFile } from '@faultline/disk';
import { describeFileError, InputError } from '@faultline/errors';
import type { DataRecord } from '@faultline/proto';
import { count, printable } from '@faultline/reports';
import { DataReader, type ReaderOptions } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { printResult, warn } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

export async function learnFixes(
  paths: string[],
  options: CommonOptions & ReaderOptions & LearnFixesOptions & { out: string },
): Promise<void> {
  const { out, format } = options;
  const reader = new DataReader(options);
  async function* records(): AsyncGenerator<DataRecord> {
    for (const path of paths) for await (const { record } of reader.read(path)) yield record;
  }
  const bar = new ProgressBar('Learning');
  const onProgress = (done: number, total: number): void =>
    bar.update(done, total, `${done} of ${total} fixes`);
  const { bytes, summary } = await learn(records(), { ...options, onProgress, onWarning: warn }).finally(() =>
    bar.stop(),
  );
  await replaceFile(out, bytes).catch((cause: unknown) => {
    throw new InputError(`${out}: ${describeFileError(cause)}`, { cause });
  });
  await printResult(format, { ...summary, ...reader.summary(), out }, () =>
    [
      `Of ${count(summary.records, 'record')}, ${summary.one_line_fixes.toLocaleString('en')} replace one line. They gave ${count(summary.rules, 'edit')}.`,
      `The ranker learned from the ${summary.within_reach.toLocaleString('en')} of ${summary.sampled.toLocaleString('en')} whose fix was among the candidates.`,
      `Use it with --ranker ${printable(out)}.`,
    ].join('\n'),
  );
}
