/** Two neighbouring pieces. Pieces hold one character a byte, so this cannot occur in one. */
export const JOINER = '\u0100';

export interface Word {
  pieces: number[];
  count: number;
}

export interface Pair {
  text: string;
  left: number;
  right: number;
  count: number;
  /** All that have the pair, and some that had it. */
  words: Word[];
}

interface Ranked {
  pair: Pair;
  /** When it was ranked. */
  count: number;
}

/** More than the 256 bytes and the most merges that a setting allows. */
const MAX_PIECES = 2 ** 15;

const precedes = (a: Ranked, b: Ranked): boolean =>
  a.count > b.count || (a.count === b.count && a.pair.text < b.pair.text);

/** How often each pair of pieces occurs, with a heap that finds the commonest. */
export class PairCounts {
  private readonly pairs = new Map<number, Pair>();
  private readonly risen = new Set<Pair>();
  private readonly heap: Ranked[] = [];

  /** `texts` are the pieces by id, and may grow. */
  constructor(private readonly texts: string[]) {}

  tally(word: Word, left: number, right: number, sign: 1 | -1): void {
    const key = left * MAX_PIECES + right;
    let pair = this.pairs.get(key);
    if (!pair) {
      pair = { text: this.texts[left] + JOINER + this.texts[right], left, right, count: 0, words: [] };
      this.pairs.set(key, pair);
    }
    pair.count += sign * word.count;
    if (sign < 0) return;
    if (pair.words.at(-1) !== word) pair.words.push(word);
    this.risen.add(pair);
  }

  /** Of those that occur more than once. Ties go by text. */
  takeCommonest(): Pair | undefined {
    for (const pair of this.risen) this.rank(pair);
    this.risen.clear();
    while (this.heap.length > 0) {
      const { pair, count } = this.pop();
      if (pair.count === count) return pair;
      this.rank(pair);
    }
    return undefined;
  }

  private rank(pair: Pair): void {
    if (pair.count < 2) return;
    const { heap } = this;
    const ranked = { pair, count: pair.count };
    let at = heap.length;
    for (; at > 0 && precedes(ranked, heap[(at - 1) >> 1]); at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = ranked;
  }

  private pop(): Ranked {
    const { heap } = this;
    const [first] = heap;
    const [last] = heap.splice(-1);
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    return first;
  }
}
