import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { PassThrough, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createBrotliCompress, createGzip } from 'node:zlib';
import { codeOf, describeFileError, InputError } from '@faultline/errors';
import type { DataRecord } from '@faultline/proto';

/** A record as the data formats spell it. */
export function toJson({ row, file }: DataRecord): object {
  const given = <T extends { length: number }>(value: T | undefined): T | undefined =>
    value?.length ? value : undefined;
  if (row) {
    return {
      id: given(row.id),
      project: given(row.project),
      instance: row.instance,
      context_before: row.contextBefore,
      context_after: row.contextAfter,
      is_buggy: row.isBuggy,
    };
  }
  return {
    id: given(file?.id),
    project: given(file?.project),
    path: given(file?.path),
    commit: given(file?.commit),
    time: given(file?.time),
    source: file?.source,
    buggy_lines: file?.buggyLines,
    fixed_lines: given(file?.fixedLines),
    scored_lines: given(file?.scoredLines.map(({ lines }) => lines)),
    missing_before: given(file?.missingBefore),
  };
}

function compressorFor(path: string): Transform {
  if (/\.gz$/i.test(path)) return createGzip();
  if (/\.br$/i.test(path)) return createBrotliCompress({ params: { [constants.BROTLI_PARAM_QUALITY]: 5 } });
  return new PassThrough();
}

export function jsonLineOf(value: object): string {
  const plain = (_: string, field: unknown): unknown =>
    typeof field !== 'bigint' ? field : Number.isSafeInteger(Number(field)) ? Number(field) : String(field);
  return `${JSON.stringify(value, plain)}\n`;
}

/** Compressed if the name ends in .gz or .br. The file appears whole or not at all. Returns the number of lines. */
export async function writeLines(path: string, lines: AsyncIterable<string>): Promise<number> {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}`);
  let count = 0;
  async function* counted(): AsyncGenerator<string> {
    for await (const line of lines) {
      count++;
      yield line;
    }
  }
  try {
    await mkdir(dirname(path), { recursive: true });
    await pipeline(counted(), compressorFor(path), createWriteStream(draft));
    await rename(draft, path);
    return count;
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    if (typeof codeOf(cause) !== 'string') throw cause;
    throw new InputError(`cannot write ${path}: ${describeFileError(cause)}`, { cause });
  }
}

export function writeRecords(path: string, records: AsyncIterable<DataRecord>): Promise<number> {
  async function* lines(): AsyncGenerator<string> {
    for await (const record of records) yield jsonLineOf(toJson(record));
  }
  return writeLines(path, lines());
}
