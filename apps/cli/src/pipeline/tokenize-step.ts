import { access } from 'node:fs/promises';
import { isJavaTree, readJavaTree, readWordVectors } from '@faultline/datasets';
import { describeFileError, InputError } from '@faultline/errors';
import type { DataRecord, WordVector } from '@faultline/proto';
import {
  type DatasetHeader,
  type EncodeDatasetRequest,
  type EncodeDatasetResponse,
  TokenizerServiceService,
} from '@faultline/proto/services';
import { nameOfSplit, SPLIT_BY_NAME, SPLIT_NAMES, type SplitName } from '@faultline/records';
import { count } from '@faultline/reports';
import type { Connection } from '@faultline/rpc';
import type { DataReader } from '../data-reader';
import { duration, warn } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

export type SplitFiles = Partial<Record<SplitName, string[]>> & { embeddings?: string };

const VECTORS_PER_BATCH = 200;
const BATCH_CHARACTERS = 256 * 1024;

const sizeOf = ({ row, file }: DataRecord): number =>
  100 +
  (file?.source.length ?? 0) +
  (row ? row.contextBefore.length + row.instance.length + row.contextAfter.length : 0);

export function requireSplits(files: SplitFiles, ...splits: SplitName[]): void {
  const missing = splits.filter((split) => !files[split]).map((split) => `--${split}`);
  if (missing.length > 0)
    throw new InputError(
      `missing ${new Intl.ListFormat('en-GB').format(missing)}: give the files of each split`,
    );
}

async function* requestsOf(
  header: DatasetHeader,
  files: SplitFiles,
  reader: DataReader,
  labelled: boolean,
  onRecord: () => void,
): AsyncGenerator<EncodeDatasetRequest> {
  yield { header };
  const vectors: WordVector[] = [];
  for await (const vector of files.embeddings === undefined
    ? []
    : readWordVectors(files.embeddings, { warn })) {
    if (vectors.push({ ...vector, id: 0 }) === VECTORS_PER_BATCH)
      yield { wordVectors: { vectors: vectors.splice(0) } };
  }
  if (vectors.length > 0) yield { wordVectors: { vectors } };
  for (const name of SPLIT_NAMES) {
    const split = SPLIT_BY_NAME[name];
    for (const path of files[name] ?? []) {
      let [records, size, isEmpty] = [[] as DataRecord[], 0, true];
      const isCode = !labelled && (await isJavaTree(path));
      for await (const { record } of isCode ? readJavaTree(path, warn) : reader.read(path, labelled)) {
        onRecord();
        isEmpty = false;
        records.push(record);
        if ((size += sizeOf(record)) < BATCH_CHARACTERS) continue;
        yield { batch: { split, records } };
        [records, size] = [[], 0];
      }
      if (isEmpty)
        throw new InputError(`${path}: the file is empty: it holds no records for the ${name} split`);
      yield { batch: { split, records } };
    }
  }
}

/** Splits that need not be `labelled` may also be folders of Java. */
export async function tokenizeFiles(
  tokenizer: Connection,
  header: DatasetHeader,
  files: SplitFiles,
  reader: DataReader,
  labelled = true,
): Promise<EncodeDatasetResponse> {
  // A misspelt test file should not be found out only after gigabytes of training data.
  for (const path of SPLIT_NAMES.flatMap((name) => files[name] ?? []).filter((path) => path !== '-')) {
    await access(path).catch((cause: unknown) =>
      Promise.reject(new InputError(`${path}: ${describeFileError(cause)}`)),
    );
  }
  const [bar, startedAt] = [new ProgressBar('Tokenizing'), Date.now()];
  let records = 0;
  const ticker = setInterval(
    () => bar.update(0, 0, `${count(records, 'record')} read, ${duration((Date.now() - startedAt) / 1000)}`),
    250,
  );
  const requests = requestsOf(header, files, reader, labelled, () => records++);
  const response = await tokenizer
    .upload(TokenizerServiceService.encodeDataset, requests)
    .catch((error: Error) => {
      // The tokenizer knows splits, and only this side knows their files.
      const split = SPLIT_NAMES.find((name) => error.message.startsWith(`the ${name} split`));
      throw split && files[split] ? new InputError(`${files[split].join(', ')}: ${error.message}`) : error;
    })
    .finally(() => {
      clearInterval(ticker);
      bar.stop();
    });
  response.warnings.forEach(warn);
  return response;
}

export function describeDataset({ dataset, splits, vocabularySize }: EncodeDatasetResponse): string {
  const lines = splits.map(({ split, records, labelledLines, buggyLines, removed }) => {
    const removals = Object.entries(removed).map(
      ([step, number]) => `; ${step} removed ${number.toLocaleString('en')}`,
    );
    const rate = ((100 * buggyLines) / labelledLines).toFixed(1);
    const labels = labelledLines > 0 ? `, ${count(labelledLines, 'labelled line')}, ${rate}% buggy` : '';
    return `  ${nameOfSplit(split)}: ${count(records, 'record')}${labels}${removals.join('')}`;
  });
  return [`Data set ${dataset}, with a vocabulary of ${vocabularySize.toLocaleString('en')}`, ...lines].join(
    '\n',
  );
}
