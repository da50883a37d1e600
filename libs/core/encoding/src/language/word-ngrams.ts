// An n-gram model of whole tokens that can list what may follow. Stored language models hold its tree of counts.
// It cannot replace lines/ngram.ts: stored line models hold only hashes, from which no words can be recovered.

import { countBits, DISCOUNT } from '../ngram-counting';

const ORDER = 5;
const MAX_KEPT = 400_000;
const GROUP_BITS = 32;

/** A tree of n-grams, a level after another and sorted by word within a parent. Base64 of little-endian arrays. */
export interface WordNgramState {
  /** Uint16 and Uint32, for each node. The first is the root. */
  words: string;
  counts: string;
  /** Uint16: how many children each node has. */
  children: string;
}

const toBase64 = ({ buffer }: Uint16Array | Uint32Array): string => Buffer.from(buffer).toString('base64');
const fromBase64 = (text: string): ArrayBuffer => new Uint8Array(Buffer.from(text, 'base64')).buffer;

interface Gram {
  word: number;
  /** Of the positions after its occurrences, a range of the array that is being sorted. */
  from: number;
  to: number;
  children: number;
}

/** Keeps the n-grams that `minGroups` projects use. `groups` has the project of each word of `text`. */
export function countWordNgrams(text: Uint16Array, groups: Uint8Array, minGroups: number): WordNgramState {
  // Each key is a word and, below it, a position. Sorting a gram's range gathers the occurrences of its children.
  const POSITIONS = 2 ** 32;
  const keys = Float64Array.from(text, (_, position) => position);
  const root: Gram = { word: 0, from: 0, to: keys.length, children: 0 };
  const all = [root];
  for (let depth = 0, level = [root]; depth < ORDER; depth++) {
    const found: [parent: Gram, child: Gram][] = [];
    for (const parent of level) {
      const range = keys.subarray(parent.from, parent.to);
      for (let at = 0; at < range.length; at++) {
        const position = range[at] % POSITIONS;
        range[at] = (text[position + depth] ?? 0) * POSITIONS + position;
      }
      range.sort();
      for (let from = 0, to = 0; from < range.length; from = to) {
        const word = Math.floor(range[from] / POSITIONS);
        let mask = 0;
        for (; range[to] < (word + 1) * POSITIONS; to++)
          mask |= 1 << (groups[range[to] % POSITIONS] % GROUP_BITS);
        if (countBits(mask) >= minGroups)
          found.push([parent, { word, from: parent.from + from, to: parent.from + to, children: 0 }]);
      }
    }
    const room = Math.floor((MAX_KEPT - all.length) / (ORDER - depth));
    const counts = Uint32Array.from(found, ([, { from, to }]) => to - from).sort();
    const kept = found.filter(([, { from, to }]) => to - from > (counts.at(-room - 1) ?? 0));
    for (const [parent, child] of kept) {
      parent.children++;
      all.push(child);
    }
    level = kept.map(([, child]) => child);
  }
  return {
    words: toBase64(Uint16Array.from(all, ({ word }) => word)),
    counts: toBase64(Uint32Array.from(all, ({ from, to }) => to - from)),
    children: toBase64(Uint16Array.from(all, ({ children }) => children)),
  };
}

export class WordNgrams {
  private readonly words: Uint16Array;
  private readonly counts: Uint32Array;
  /** The children of node n are the nodes from `firstChild[n]` up to `firstChild[n + 1]`. */
  private readonly firstChild: Uint32Array;

  constructor(
    state: WordNgramState,
    private readonly vocabularySize: number,
  ) {
    this.words = new Uint16Array(fromBase64(state.words));
    this.counts = new Uint32Array(fromBase64(state.counts));
    const children = new Uint16Array(fromBase64(state.children));
    this.firstChild = new Uint32Array(children.length + 1).fill(1);
    for (let node = 0; node < children.length; node++)
      this.firstChild[node + 1] = this.firstChild[node] + children[node];
  }

  /** Each word's probability after `context`, by interpolated absolute discounting. */
  after(context: number[]): Float64Array {
    const probabilities = new Float64Array(this.vocabularySize);
    let left = 1;
    for (let length = Math.min(ORDER - 1, context.length); length >= 0; length--) {
      const node = this.nodeOf(context.slice(context.length - length));
      if (node < 0) continue;
      const share = left / this.counts[node];
      for (let child = this.firstChild[node]; child < this.firstChild[node + 1]; child++) {
        const probability = share * (this.counts[child] - DISCOUNT);
        probabilities[this.words[child]] += probability;
        left -= probability;
      }
    }
    for (let word = 0; word < probabilities.length; word++)
      probabilities[word] += left / probabilities.length;
    return probabilities;
  }

  private nodeOf(words: number[]): number {
    let node = 0;
    for (const word of words) {
      const at = this.words.subarray(this.firstChild[node], this.firstChild[node + 1]).indexOf(word);
      if (at < 0) return -1;
      node = this.firstChild[node] + at;
    }
    return node;
  }
}
