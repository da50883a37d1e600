import { cached } from '../text-cache';
import { JOINER, type Pair, PairCounts, type Word } from './pair-counts';

/** Merging takes time that grows with the square of the length, so a longer word stays in bytes. */
const MAX_WORD_LENGTH = 100;
/** Marks where a token begins. */
const TOKEN_START = ' ';

export const ALL_BYTES = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));

const bytesOf = (word: string): number[] => [...Buffer.from(TOKEN_START + word)];

function merge(word: Word, { left, right }: Pair, piece: number, counts: PairCounts): void {
  const { pieces } = word;
  const merged: number[] = [];
  for (let at = 0; at < pieces.length; at++) {
    if (pieces[at] !== left || pieces[at + 1] !== right) {
      merged.push(pieces[at]);
      continue;
    }
    const [before, after] = [merged.at(-1), pieces.at(++at + 1)];
    counts.tally(word, left, right, -1);
    if (before !== undefined) {
      counts.tally(word, before, left, -1);
      counts.tally(word, before, piece, 1);
    }
    if (after !== undefined) {
      counts.tally(word, right, after, -1);
      counts.tally(word, piece, after, 1);
    }
    merged.push(piece);
  }
  word.pieces = merged;
}

/** Byte-pair encoding (Sennrich et al. 2016): again and again, the commonest pair becomes one piece. */
export function learnMerges(words: [word: string, count: number][], limit: number): string[] {
  const texts = [...ALL_BYTES];
  const ids = new Map<string, number>();
  const counts = new PairCounts(texts);
  for (const [text, count] of words) {
    if (text.length > MAX_WORD_LENGTH) continue;
    const word = { pieces: bytesOf(text), count };
    for (let at = 1; at < word.pieces.length; at++)
      counts.tally(word, word.pieces[at - 1], word.pieces[at], 1);
  }
  const merges: string[] = [];
  for (let best; merges.length < limit && (best = counts.takeCommonest());) {
    merges.push(best.text);
    const text = pieceOf(best.text);
    const piece = ids.get(text) ?? texts.push(text) - 1;
    ids.set(text, piece);
    for (const word of best.words.splice(0)) merge(word, best, piece, counts);
  }
  return merges;
}

export const pieceOf = (merge: string): string => merge.replace(JOINER, '');

/** For people: `▁` starts a token. */
export const showPiece = cached((piece) => Buffer.from(piece, 'latin1').toString().replace(TOKEN_START, '▁'));

export function createSplitter(merges: string[]): (word: string) => string[] {
  const ranks = new Map(merges.map((pair, rank) => [pair, rank]));
  return cached((word) => {
    const pieces = bytesOf(word).map((byte) => ALL_BYTES[byte]);
    if (word.length > MAX_WORD_LENGTH) return pieces;
    const rankAt = (at: number): number =>
      (at + 1 < pieces.length ? ranks.get(pieces[at] + JOINER + pieces[at + 1]) : undefined) ?? merges.length;
    const pairRanks = pieces.map((_, at) => rankAt(at));
    for (let rank; (rank = Math.min(...pairRanks)) < merges.length;) {
      for (let at = pairRanks.indexOf(rank); at >= 0; at = pairRanks.indexOf(rank, at + 1)) {
        pieces.splice(at, 2, pieces[at] + pieces[at + 1]);
        pairRanks.splice(at, 2, rankAt(at));
        if (at > 0) pairRanks[at - 1] = rankAt(at - 1);
      }
    }
    return pieces;
  });
}
