import { open, stat } from 'node:fs/promises';
import { InputError } from '@faultline/errors';
import { collect, peek, readBytes, TOO_LARGE_FOR_MEMORY } from './bytes';
import { isRecordLike } from './fields';
import { readJson, readJsonLines } from './json';
import { pickleError, readPickle } from './pickle/frame';
import type { RawRecord } from './raw-record';
import { decodeText, type TextOptions } from './text';

const START_CHARACTERS = 64 * 1024;

async function isPlainParquet(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
  return buffer.toString('latin1') === 'PAR1';
}

/** Reading by lines lets one broken record be skipped, so it is preferred wherever the first line allows. */
function isJsonLines(start: string, path: string): boolean {
  const [first] = start.trimStart().split(/[\r\n]/, 1);
  if (/\.(jsonl|ndjson)(\.gz|\.br|\.zip)?$/i.test(path)) return first.trim() !== '{';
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
    if (!status?.isFile() || !(await isPlainParquet(path)))
      return yield* readParquet(
        path,
        await collect(bytes, size, new InputError(`${path}: ${TOO_LARGE_FOR_MEMORY}`)),
      );
    await bytes.return(undefined);
    return yield* readParquet(path);
  }
  // Faultline writes JSON Lines under any name.
  if (magic[0] === '\x80' || (/\.(pkl|pickle)(\.\w+)?$/i.test(path) && /^[^{]/.test(magic))) {
    if (magic[0] !== '\x80') throw pickleError(path, 'it is not in protocol 2 to 5, plain or gzipped');
    return yield* readPickle(await collect(bytes, size, pickleError(path, TOO_LARGE_FOR_MEMORY)), path, size);
  }
  if (magic === '\xd0\xcf\x11\xe0') throw (await import('./zip')).workbookError(path);

  const { head: first, all: text } = await peek(decodeText(bytes, path, options), START_CHARACTERS);
  const start = first.join('');
  if (start.includes('\0')) throw new InputError(`${path}: is binary, and neither Parquet nor a pickle`);
  if (/^\s*\[\s*([{\][]|$)/.test(start)) yield* readJson(text, path, true);
  else if (/^\s*\{/.test(start))
    yield* isJsonLines(start, path) ? readJsonLines(text, path) : readJson(text, path, false);
  else if (/\.(jsonl|ndjson|json)(\.gz|\.br|\.zip)?$/i.test(path) || !start.trim())
    yield* readJsonLines(text, path);
  else yield* (await import('./delimited')).readDelimited(text, path, start);
}
