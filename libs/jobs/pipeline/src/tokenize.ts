import { access } from 'node:fs/promises';
import { isJavaTree, readJavaTree, type ReadRecord, readWordVectors } from '@faultline/datasets';
import { describeFileError, InputError } from '@faultline/errors';
import type { DataRecord, WordVector } from '@faultline/proto';
import {
  type DatasetHeader,
  type EncodeDatasetRequest,
  type EncodeDatasetResponse,
  TokenizerServiceService,
} from '@faultline/proto/services';
import { SPLIT_BY_NAME, SPLIT_NAMES, type SplitName } from '@faultline/records';
import type { Connection } from '@faultline/rpc';
import type { Observer } from './observer';

export type SplitFiles = Partial<Record<SplitName, string[]>> & { embeddings?: string };

export interface RecordReader {
  read(path: string, labelled: boolean): AsyncIterable<ReadRecord>;
}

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
  reader: RecordReader,
  labelled: boolean,
  warn: Observer['warn'],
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
  reader: RecordReader,
  observer: Observer,
  labelled = true,
): Promise<EncodeDatasetResponse> {
  // A misspelt test file should not be found out only after gigabytes of training data.
  for (const path of SPLIT_NAMES.flatMap((name) => files[name] ?? []).filter((path) => path !== '-')) {
    await access(path).catch((cause: unknown) =>
      Promise.reject(new InputError(`${path}: ${describeFileError(cause)}`)),
    );
  }
  const step = observer.tokenizing();
  let records = 0;
  const ticker = setInterval(() => step.update(records), 250);
  const requests = requestsOf(header, files, reader, labelled, observer.warn, () => records++);
  const response = await tokenizer
    .upload(TokenizerServiceService.encodeDataset, requests)
    .catch((error: Error) => {
      // The tokenizer knows splits, and only this side knows their files.
      const split = SPLIT_NAMES.find((name) => error.message.startsWith(`the ${name} split`));
      throw split && files[split] ? new InputError(`${files[split].join(', ')}: ${error.message}`) : error;
    })
    .finally(() => {
      clearInterval(ticker);
      step.stop();
    });
  response.warnings.forEach((warning) => observer.warn(warning));
  return response;
}
