import { InputError } from '@faultline/errors';
import { readBytes } from './bytes';
import { linesOf } from './lines';
import { decodeText, type TextOptions } from './text';

/** A word and its numbers on each line, as GloVe writes them; word2vec adds a first line of count and size. */
export async function* readWordVectors(
  path: string,
  options: TextOptions,
): AsyncGenerator<{ word: string; values: number[] }> {
  let size: number | undefined;
  for await (const [line, number] of linesOf(decodeText(readBytes(path), path, options), path)) {
    const cells = line.split(/[ \t]+/);
    if (size === undefined && /^\d+[ \t]+\d+$/.test(line)) {
      size = Number(cells[1]);
      continue;
    }
    size ??= cells.length - 1;
    const values = cells.slice(1).slice(-size).map(Number);
    // Some words in GloVe's files hold spaces, but a number among those is one too many.
    const hasTooMany = cells.length > size + 1 && Number.isFinite(Number(cells.at(-size - 1)));
    if (size === 0 || values.length < size || hasTooMany || !values.every(Number.isFinite)) {
      throw new InputError(
        `${path}, line ${number}: expected a word and ${size || 'its'} numbers; word2vec's binary format is not supported`,
      );
    }
    yield { word: cells.slice(0, -size).join(' '), values };
  }
  if (size === undefined) throw new InputError(`${path}: the file is empty: it holds no word vectors`);
}
