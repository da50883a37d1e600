import { type DataStatistics, statisticsOf } from '@faultline/datasets';
import { InputError } from '@faultline/errors';
import { count, printable, tableText } from '@faultline/reports';
import { DataReader, type ReaderOptions } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { printResult } from '../terminal/output';

const BAR_COLUMNS = 40;
const whole = (number: number): string => Math.round(number).toLocaleString('en');
const percent = (share?: number): string => (share === undefined ? '-' : `${(100 * share).toFixed(2)}%`);

function describe({ files, overlap, lengths: { histogram } }: DataStatistics): string {
  const figures: Record<string, (file: DataStatistics['files'][number]) => string> = {
    Records: (file) => whole(file.records),
    'Labelled lines': (file) => whole(file.labelled_lines),
    'Buggy lines': (file) => `${whole(file.buggy_lines)} (${percent(file.buggy_rate)})`,
    'Tokens: median, 95%, max': ({ lengths }) =>
      [lengths.median, lengths.p95, lengths.max].map(whole).join(' / '),
    'Length outliers': ({ lengths }) =>
      `${whole(lengths.outliers)} (over ${whole(lengths.outlier_above)} tokens)`,
    Duplicates: (file) => whole(file.duplicates),
    'Code labelled both ways': (file) => whole(file.conflicts),
    'Instances labelled both ways': (file) => whole(file.instances_labelled_both_ways),
    Vocabulary: (file) => whole(file.vocabulary_size),
    ...(files.length > 1 && { 'Tokens unknown to the first': (file) => percent(file.unknown_token_rate) }),
  };
  const tallest = Math.max(...histogram.map(({ records }) => records));
  return [
    tableText({
      head: ['', ...files.map(({ file }) => file)],
      rows: Object.entries(figures).map(([title, of]) => [title, ...files.map(of)]),
    }),
    tableText({
      head: ['Tokens', 'Records', ''],
      rows: histogram.map(({ from, to, records }) => [
        `${from}-${to}`,
        whole(records),
        '#'.repeat(Math.ceil((BAR_COLUMNS * records) / tallest)),
      ]),
    }),
    overlap
      .map(({ file, other, records }) =>
        printable(`Overlap: ${count(records, 'record')} of ${file} also in ${other}`),
      )
      .join('\n'),
  ]
    .join('\n\n')
    .trimEnd();
}

export async function stats(paths: string[], options: CommonOptions & ReaderOptions): Promise<void> {
  const reader = new DataReader(options);
  const statistics = await statisticsOf(paths, (path) => reader.read(path));
  const empty = statistics.files.find(({ records }) => records === 0);
  if (empty) throw new InputError(`${empty.file}: the file is empty: it holds no records`);
  await printResult(options.format, { ...statistics, ...reader.summary() }, () => describe(statistics));
}
