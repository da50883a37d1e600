// Byte pairs are learned on words spelt backwards, so their mark ends a token: a model then knows when a name is whole.
import { ALL_BYTES, createSplitter, learnMerges, pieceOf } from '../sequence/byte-pairs';
import { cached } from '../text-cache';

const MARK = ' ';
/** Stands for a space inside a literal. */
const SPACE = '\u0001';
/** Ids below are padding and the unknown word, as in every encoder. */
const FIRST_ID = 2;

const reversed = (text: string): string => [...text].reverse().join('');
const mirrored = (token: string): string => reversed(token.replaceAll(MARK, SPACE));

export const learnPieces = (words: [word: string, count: number][], limit: number): string[] =>
  learnMerges(
    words.map(([word, count]) => [mirrored(word), count]),
    limit,
  );

/** Spells any token with a fixed set of pieces. */
export class Pieces {
  readonly size: number;
  readonly idsOf: (token: string) => number[];
  private readonly texts: string[];

  constructor(merges: string[]) {
    this.texts = [
      ...new Array<string>(FIRST_ID).fill(''),
      ...new Set([...ALL_BYTES, ...merges.map(pieceOf)]),
    ];
    this.size = this.texts.length;
    const [ids, split] = [new Map(this.texts.map((text, id) => [text, id])), createSplitter(merges)];
    this.idsOf = cached((token) =>
      split(mirrored(token))
        .map((piece) => ids.get(piece) ?? 0)
        .reverse(),
    );
  }

  endsToken(id: number): boolean {
    return this.texts[id].startsWith(MARK);
  }

  textOf(ids: number[]): string {
    const bytes = ids.map((id) => this.texts[id]).reverse();
    return reversed(Buffer.from(bytes.join(''), 'latin1').toString().replaceAll(MARK, '')).replaceAll(
      SPACE,
      MARK,
    );
  }
}
