import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { codeOf, describeFileError, Failure, InputError, messageOf } from '@faultline/errors';
import { BYTES_BEFORE_RATIO_COUNTS, MAX_COMPRESSION_RATIO, MAX_IN_MEMORY_BYTES } from './limits';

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

export const TOO_LARGE_FOR_MEMORY = `it is larger than the limit of ${MAX_IN_MEMORY_BYTES / 2 ** 30} GiB for a file that cannot be streamed`;

/** `size` is that of the file, if it is known. */
export async function collect(
  bytes: AsyncIterable<Buffer>,
  size: number,
  tooLarge: InputError,
): Promise<Buffer> {
  if (size > MAX_IN_MEMORY_BYTES) throw tooLarge;
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of bytes) {
    if ((total += chunk.length) > MAX_IN_MEMORY_BYTES) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

interface Source {
  bytes: AsyncIterable<Buffer>;
  /** The size of the archive that they come from. */
  archiveBytes?: number;
}

async function unzipped(path: string): Promise<Source> {
  const source = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const { head, all } = await peek<Buffer>(source, 4);
  if (!/^504b(0304|0506)/.test(Buffer.concat(head).toString('hex', 0, 4))) return { bytes: all };
  const { readZipped } = await import('./zip');
  const status = path === '-' ? undefined : await stat(path);
  if (status?.isFile()) {
    source.destroy();
    return { bytes: readZipped(path), archiveBytes: status.size };
  }
  const content = await collect(all, 0, new InputError(`${path}: ${TOO_LARGE_FOR_MEMORY}`));
  return { bytes: readZipped(path, content), archiveBytes: content.length };
}

/** The content of a file, or of standard input for "-", unzipped and decompressed. */
export async function* readBytes(path: string): AsyncGenerator<Buffer, void> {
  try {
    const { bytes, archiveBytes } = await unzipped(path);
    const { head, all } = await peek(bytes, 2);
    const isGzip = Buffer.concat(head).toString('hex', 0, 2) === '1f8b';
    // Brotli has no magic number.
    const decompress = isGzip
      ? createGunzip
      : /\.br(\.zip)?$/i.test(path)
        ? createBrotliDecompress
        : undefined;
    const decompressor = decompress?.({ chunkSize: CHUNK_BYTES });
    const content: AsyncIterable<Buffer> = decompressor
      ? pipeline(Readable.from(all), decompressor, () => undefined)
      : all;
    let size = 0;
    for await (const chunk of content) {
      size += chunk.length;
      const stored = archiveBytes ?? decompressor?.bytesWritten ?? size;
      if (size > Math.max(BYTES_BEFORE_RATIO_COUNTS, MAX_COMPRESSION_RATIO * stored)) {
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
