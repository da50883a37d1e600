import { isUtf8 } from 'node:buffer';
import { access, constants, readFile, realpath, stat } from 'node:fs/promises';
import type { LineEdit } from '@faultline/builds';
import { replaceFile } from '@faultline/disk';
import { describeFileError, Failure, InputError } from '@faultline/errors';
import { decodeWithinLimit, detectUnicode, guessCodePage } from '@faultline/java';

async function encodingOf(bytes: Buffer, codePage: string | undefined): Promise<string> {
  return detectUnicode(bytes) ?? (isUtf8(bytes) ? 'utf-8' : (codePage ?? guessCodePage(bytes)));
}

async function decodeAs(bytes: Buffer, encoding: string): Promise<string> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) throw new InputError(`unknown encoding ${String(encoding)}`);
  return iconv.decode(bytes, encoding);
}

/** A Java file as it was when it was read. */
export class EditableFile {
  private constructor(
    readonly path: string,
    readonly bytes: Buffer,
    readonly source: string,
    private readonly encoding: string,
  ) {}

  /** `codePage` is for a file that is not Unicode, and is guessed unless given. */
  static async read(path: string, codePage?: string): Promise<EditableFile> {
    try {
      const status = await stat(path);
      // Reading a pipe or a device might never end.
      if (!status.isFile()) throw new InputError('not a regular file');
      let bytes = Buffer.alloc(0);
      const guessed = await decodeWithinLimit(status.size, async () => (bytes = await readFile(path)));
      const encoding = await encodingOf(bytes, codePage);
      const source = encoding === codePage ? await decodeAs(bytes, encoding) : guessed;
      return new EditableFile(path, bytes, source, encoding);
    } catch (cause) {
      throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
    }
  }

  /** The file's bytes after the edit. Nothing is written. */
  async edited(edit: LineEdit): Promise<Buffer> {
    // The code pages take a while to load, and a plain listing needs none.
    return (await import('./line-bytes')).withLine(this.bytes, this.encoding, edit);
  }

  /** All or nothing, through any link, and only if the file is still as it was read. */
  async apply(edit: LineEdit): Promise<void> {
    const edited = await this.edited(edit);
    try {
      const real = await realpath(this.path);
      // Renaming over a read-only file would succeed.
      await access(real, constants.W_OK);
      if (!this.bytes.equals(await readFile(real)))
        throw new Failure('conflict', `${this.path} has changed since it was read, so nothing was written`);
      await replaceFile(real, edited, await stat(real));
    } catch (cause) {
      if (cause instanceof Failure) throw cause;
      throw new InputError(`cannot write ${this.path}: ${describeFileError(cause)}`, { cause });
    }
  }
}
