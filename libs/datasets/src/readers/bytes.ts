import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { codeOf, describeFileError, Failure, InputError, messageOf } from '@faultline/errors';
import { BYTES_BEFORE_RATIO_COUNTS, MAX_COMPRESSION_RATIO } from './limits';

const CHUNK_BYTES = 256 * 1024;

/** Joins the first items until they are long enough to judge by, and gives back the whole sequence. */
export async function peek<Chunk extends { length: number }>(
  chunks: AsyncIterable<Chunk>,
  length: number,
): Promise<{ head: Chunk[]; all: AsyncGenerator<Chunk, void> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let seen = 0; seen < length;) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    seen += next.value.length;
  }
  async function* all(): AsyncGenerator<Chunk, void> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, all: all() };
}

/** The content of a file, or of standard input for "-", decompressed. */
export async function* readBytes(path: string): AsyncGenerator<Buffer, void> {
  try {
    const source = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
    const { head, all } = await peek<Buffer>(source, 2);
    const isGzip = Buffer.concat(head).toString('hex', 0, 2) === '1f8b';
    // Brotli has no magic number.
    const decompress = isGzip ? createGunzip : /\.br$/i.test(path) ? createBrotliDecompress : undefined;
    if (!decompress) return yield* all;
    const decompressor = decompress({ chunkSize: CHUNK_BYTES });
    let size = 0;
    for await (const chunk of pipeline(
      Readable.from(all),
      decompressor,
      () => undefined,
    ) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > Math.max(BYTES_BEFORE_RATIO_COUNTS, MAX_COMPRESSION_RATIO * decompressor.bytesWritten)) {
        throw new InputError(
          `${path}: expands more than ${MAX_COMPRESSION_RATIO} times; if it is meant to, decompress it first`,
        );
      }
      yield chunk;
    }
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    const isDamaged = /^(Z_|ERR_)/.test(String(codeOf(cause)));
    const problem = isDamaged ? `cannot be decompressed: ${messageOf(cause)}` : describeFileError(cause);
    throw new InputError(`${path}: ${problem}`, { cause });
  }
}
