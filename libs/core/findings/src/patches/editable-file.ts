import { readFile, stat } from 'node:fs/promises';
import { describeFileError, InputError } from '@faultline/errors';
import { decodeWithinLimit } from '@faultline/java';
import { type Codec, codecOf, UTF_8 } from './codec';
import { type Edit, orderedEdits } from './edit';
import { editedBytes, type LineBytes, splitBytes } from './line-bytes';
import type { FileChange } from './patch';

/** A Java file as it was when it was read. */
export class EditableFile {
  readonly source: string;
  private split?: LineBytes;

  private constructor(
    readonly path: string,
    readonly bytes: Buffer,
    private readonly codec: Codec,
  ) {
    this.source = codec.decode(bytes).replace(/^\uFEFF/, '');
  }

  /** `codePage` is for a file that is not Unicode, and is guessed unless given. */
  static async read(path: string, codePage?: string): Promise<EditableFile> {
    try {
      const status = await stat(path);
      // Reading a pipe or a device might never end.
      if (!status.isFile()) throw new InputError('not a regular file');
      let bytes = Buffer.alloc(0);
      await decodeWithinLimit(status.size, async () => (bytes = await readFile(path)));
      return new EditableFile(path, bytes, await codecOf(bytes, codePage));
    } catch (cause) {
      throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
    }
  }

  /** For bytes that are not on disk, such as those of a commit. */
  static async ofBytes(path: string, bytes: Buffer): Promise<EditableFile> {
    return new EditableFile(path, bytes, await codecOf(bytes));
  }

  static ofText(path: string, text: string): EditableFile {
    return new EditableFile(path, Buffer.from(text), UTF_8);
  }

  /** What the edits would make of the file. Nothing is written. */
  change(...edits: Edit[]): FileChange {
    const { path, bytes, codec } = this;
    const split = (this.split ??= splitBytes(bytes, codec));
    const ordered = orderedEdits(edits, split.lines.length);
    const removedBy = ({ line, remove }: Edit): string[] =>
      split.lines.slice(line - 1, line - 1 + remove).map(({ content }) => codec.decode(content));
    return {
      path,
      before: bytes,
      after: editedBytes(split, ordered, codec),
      edits: ordered.map((edit) => ({ ...edit, removed: removedBy(edit) })),
    };
  }
}
