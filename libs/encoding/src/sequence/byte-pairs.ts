import { cached } from '../text-cache';

/** Two neighbouring pieces. Pieces hold one character a byte, so this cannot occur in one. */
const JOINER = '\u0100';
/** Marks where a token begins. */
const TOKEN_START = ' ';

export const ALL_BYTES = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));

const bytesOf = (word: string): string[] => [...Buffer.from(TOKEN_START + word).toString('latin1')];
const pairsOf = (pieces: string[]): string[] =>
  pieces.slice(1).map((piece, index) => pieces[index] + JOINER + piece);

function merged(pieces: string[], pair: string): string[] {
  const result: string[] = [];
  for (let at = 0; at < pieces.length; at++)
    result.push(pieces[at] + JOINER + pieces[at + 1] === pair ? pieces[at] + pieces[++at] : pieces[at]);
  return result;
}

/** Byte-pair encoding (Sennrich et al. 2016): again and again, the commonest pair becomes one piece. */
export function learnMerges(counts: [word: string, count: number][], limit: number): string[] {
  const words = counts.map(([word, count]) => ({ pieces: bytesOf(word), count }));
  const pairs = new Map<string, { count: number; words: Set<(typeof words)[number]> }>();
  const tally = (word: (typeof words)[number], sign: number): void => {
    for (const pair of pairsOf(word.pieces)) {
      const entry = pairs.get(pair) ?? { count: 0, words: new Set() };
      entry.count += sign * word.count;
      entry.words.add(word);
      if (entry.count > 0) pairs.set(pair, entry);
      else pairs.delete(pair);
    }
  };
  for (const word of words) tally(word, 1);
  const merges: string[] = [];
  while (merges.length < limit) {
    let [best, most] = ['', 1];
    pairs.forEach(({ count }, pair) => {
      if (count > most || (count === most && pair < best)) [best, most] = [pair, count];
    });
    if (!best) break;
    merges.push(best);
    for (const word of [...(pairs.get(best)?.words ?? [])]) {
      tally(word, -1);
      word.pieces = merged(word.pieces, best);
      tally(word, 1);
    }
  }
  return merges;
}

export const pieceOf = (merge: string): string => merge.replace(JOINER, '');

/** For people: `▁` starts a token. */
export const showPiece = (piece: string): string =>
  Buffer.from(piece, 'latin1').toString().replace(TOKEN_START, '▁');

/** Merging takes time that grows with the square of the length. */
const MAX_WORD_LENGTH = 100;

export function createSplitter(merges: string[]): (word: string) => string[] {
  const ranks = new Map(merges.map((pair, rank) => [pair, rank]));
  return cached((word) => {
    let pieces = bytesOf(word);
    while (word.length <= MAX_WORD_LENGTH) {
      const rank = Math.min(...pairsOf(pieces).map((pair) => ranks.get(pair) ?? Infinity));
      if (rank === Infinity) break;
      pieces = merged(pieces, merges[rank]);
    }
    return pieces;
  });
}
