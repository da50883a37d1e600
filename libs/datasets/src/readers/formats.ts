import { stat } from 'node:fs/promises';
import { InputError } from '@faultline/errors';
import { peek, readBytes } from './bytes';
import { isRecordLike } from './fields';
import { readJson, readJsonLines } from './json';
import { MAX_IN_MEMORY_BYTES } from './limits';
import { pickleError, readPickle } from './pickle/frame';
import { conversionHint, type RawRecord } from './raw-record';
import { decodeText, type TextOptions } from './text';

const START_CHARACTERS = 64 * 1024;
const TOO_LARGE = `it is larger than the limit of ${MAX_IN_MEMORY_BYTES / 2 ** 30} GiB for a file that cannot be streamed`;

async function collect(bytes: AsyncIterable<Buffer>, size: number, tooLarge: InputError): Promise<Buffer> {
  if (size > MAX_IN_MEMORY_BYTES) throw tooLarge;
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of bytes) {
    if ((total += chunk.length) > MAX_IN_MEMORY_BYTES) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reading by lines lets one broken record be skipped, so it is preferred wherever the first line allows. */
function isJsonLines(start: string, path: string): boolean {
  const [first] = start.trimStart().split(/[\r\n]/, 1);
  if (/\.(jsonl|ndjson)(\.gz|\.br)?$/i.test(path)) return first.trim() !== '{';
  try {
    const value = JSON.parse(first) as object;
    return isRecordLike(value) && Object.values(value).some((field) => typeof field === 'string');
  } catch {
    return false;
  }
}

/** The format is told from the content, so that pipes and misnamed files work. */
export async function* readRaw(path: string, options: TextOptions): AsyncGenerator<RawRecord, void> {
  const { head, all: bytes } = await peek(readBytes(path), 4);
  const magic = Buffer.concat(head).toString('latin1', 0, 4);
  const status = path === '-' ? undefined : await stat(path);
  const size = status?.size ?? 0;
  if (magic === 'PAR1') {
    const { readParquet } = await import('./parquet');
    if (!status?.isFile() || /\.(gz|br)$/i.test(path))
      return yield* readParquet(path, await collect(bytes, size, new InputError(`${path}: ${TOO_LARGE}`)));
    await bytes.return(undefined);
    return yield* readParquet(path);
  }
  if (magic[0] === '\x80' || /\.(pkl|pickle)(\.\w+)?$/i.test(path)) {
    if (magic[0] !== '\x80') throw pickleError(path, 'it is not in protocol 2 to 5, plain or gzipped');
    return yield* readPickle(await collect(bytes, size, pickleError(path, TOO_LARGE)), path, size);
  }
  if (magic.startsWith('PK\x03') || magic === '\xd0\xcf\x11\xe0') {
    throw new InputError(
      `${path}: is a workbook or an archive; save the table as CSV. ${conversionHint(path, 'read_excel')}`,
    );
  }

  const { head: first, all: text } = await peek(decodeText(bytes, path, options), START_CHARACTERS);
  const start = first.join('');
  if (start.includes('\0')) throw new InputError(`${path}: is binary, and neither Parquet nor a pickle`);
  if (/^\s*\[\s*([{\][]|$)/.test(start)) yield* readJson(text, path, true);
  else if (/^\s*\{/.test(start))
    yield* isJsonLines(start, path) ? readJsonLines(text, path) : readJson(text, path, false);
  else if (/\.(jsonl|ndjson|json)(\.gz|\.br)?$/i.test(path) || !start.trim())
    yield* readJsonLines(text, path);
  else yield* (await import('./delimited')).readDelimited(text, path, start);
}
