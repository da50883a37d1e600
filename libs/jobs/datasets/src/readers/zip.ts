import { basename } from 'node:path/posix';
import { crc32 } from 'node:zlib';
import { Failure, InputError, messageOf } from '@faultline/errors';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { conversionHint } from './raw-record';

const ADDED_BY_THE_SYSTEM = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/;
const NOTES = /^(readme|licen[cs]e|notice)(\.(txt|md))?$/i;
const PART_OF_WORKBOOK = /^(\[Content_Types\]\.xml|mimetype)$/;
const MAX_ENTRIES = 1000;

export const workbookError = (path: string): InputError =>
  new InputError(`${path}: is a workbook; save the table as CSV. ${conversionHint(path, 'read_excel')}`);

async function onlyEntryOf(zip: ZipFile, path: string): Promise<Entry> {
  if (zip.entryCount > MAX_ENTRIES) throw new Error(`it must hold one table, not ${zip.entryCount} entries`);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  if (entries.some(({ fileName }) => PART_OF_WORKBOOK.test(fileName))) throw workbookError(path);
  const tables = entries.filter(
    ({ fileName }) => !ADDED_BY_THE_SYSTEM.test(fileName) && !NOTES.test(basename(fileName)),
  );
  if (tables.length !== 1) {
    const names = tables.slice(0, 5).map(({ fileName }) => JSON.stringify(fileName.slice(0, 80)));
    throw new Error(`it must hold one table, but holds ${tables.length} files ${names.join(', ')}`.trim());
  }
  if (tables[0].isEncrypted()) throw new Error('it is encrypted');
  return tables[0];
}

/** The one table in an archive. `content` is for a pipe, which cannot be read in place. */
export async function* readZipped(path: string, content?: Buffer): AsyncGenerator<Buffer, void> {
  let zip: ZipFile | undefined;
  try {
    zip = await (content ? yauzl.fromBufferPromise(content) : yauzl.openPromise(path, { autoClose: false }));
    const entry = await onlyEntryOf(zip, path);
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('it is damaged: its checksum is wrong');
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    if (/\.(xls[xm]|ods)$/i.test(path)) throw workbookError(path);
    throw new InputError(`${path}: cannot be read as a zip archive: ${messageOf(cause)}`, { cause });
  } finally {
    zip?.close();
  }
}
