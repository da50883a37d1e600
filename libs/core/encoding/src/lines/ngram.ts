// Stored line models hold this table of hashes and rounded probabilities, and their networks learned from its
// exact values. So it stays beside language/word-ngrams.ts, which needs the words that this table has lost.

import { mixHash } from '@faultline/random';
import { countBits, DISCOUNT } from '../ngram-counting';
import { cellOf, cellsFor } from './hash-counts';

const MAX_ORDER = 5;
const UNSEEN_PROBABILITY = 2 ** -20;
const MAX_COUNTED = 4_000_000;
const MAX_KEPT = 150_000;
/** Probabilities are stored as bits of surprise, in steps of this size, in one byte. */
const BITS_PER_STEP = 1 / 8;

export interface NgramState {
  order: number;
  /** By order, from 1. */
  validPerplexities: number[];
  /** Base64: for each n-gram its hash (int32), then for each its probability, then its back-off weight. */
  table: string;
}

const toByte = (probability: number): number =>
  Math.min(255, Math.round(-Math.log2(probability) / BITS_PER_STEP));
const FROM_BYTE = Float64Array.from({ length: 256 }, (_, byte) => 2 ** (-byte * BITS_PER_STEP));

/** The hash of the n-gram that `context` (0 for none) and `symbol` make. */
export const extend = (context: number, symbol: number): number => mixHash(context ^ 0x5bd1e995, symbol);

/** An n-gram language model over hashed symbols, smoothed by interpolated absolute discounting. */
export class NgramModel {
  /** For each slot an n-gram's hash, then its two bytes: one look at memory finds both. */
  private readonly cells: Int32Array;

  constructor(readonly state: NgramState) {
    const table = Buffer.from(state.table, 'base64');
    const size = table.length / 6;
    this.cells = new Int32Array(cellsFor(size));
    for (let entry = 0; entry < size; entry++) {
      const key = table.readInt32LE(4 * entry) || 1;
      const cell = cellOf(this.cells, this.cells.length, key);
      this.cells[cell] = key;
      this.cells[cell + 1] = table[4 * size + entry] | (table[5 * size + entry] << 8);
    }
  }

  /** Each symbol's probability, given those before it. */
  probabilitiesOf(symbols: Int32Array, order = this.state.order): Float64Array {
    const { cells } = this;
    const result = new Float64Array(symbols.length);
    // The cells of the n-grams that ended at the last symbol, shortest first, and of those that end here.
    let contexts = new Array<number>(order).fill(0);
    let grams = contexts.slice();
    let known = 0;
    for (let index = 0; index < symbols.length; index++) {
      let probability = UNSEEN_PROBABILITY;
      let found = 0;
      for (let length = 0; length <= known && length < order; length++) {
        if (length > 0) probability *= FROM_BYTE[cells[contexts[length - 1] + 1] >> 8];
        if (found < length) continue;
        const key = extend(length > 0 ? cells[contexts[length - 1]] : 0, symbols[index]) || 1;
        const cell = cellOf(cells, cells.length, key);
        if (cells[cell] === 0) continue;
        probability += FROM_BYTE[cells[cell + 1] & 0xff];
        grams[found++] = cell;
      }
      result[index] = Math.min(1, probability);
      const spare = contexts;
      contexts = grams;
      grams = spare;
      known = found;
    }
    return result;
  }
}

/** The numbers of one slot lie together, because the table is far larger than any cache. */
const CELLS = 4;
const KEY = 0;
const COUNT = 1;
const PREFIX = 2;
const GROUPS = 3;
/** Slots break ties between n-grams, so stored encoders depend on how many there are. */
const SLOTS = 2 ** 23;
const FETCHED_TOGETHER = 64;

export class NgramCounter {
  /** PREFIX is the slot of the n-gram without its last symbol, plus one. GROUPS has a bit for each of 32 classes. */
  private readonly cells = new Int32Array(CELLS * SLOTS);
  private readonly upcoming = new Int32Array(FETCHED_TOGETHER * MAX_ORDER);
  private size = 0;
  symbols = 0;

  add(symbols: Int32Array, group: number): void {
    const { cells } = this;
    const groupBit = 1 << (group % 32);
    this.symbols += symbols.length;
    for (let start = 0; start < symbols.length; start++) {
      if (start % FETCHED_TOGETHER === 0) this.fetch(symbols, start);
      for (let at = start, prefix = 0, key = 0; at < symbols.length && at < start + MAX_ORDER; at++) {
        key = extend(key, symbols[at]) || 1;
        let slot = key & (SLOTS - 1);
        while (cells[CELLS * slot] !== key && cells[CELLS * slot] !== 0) slot = (slot + 1) & (SLOTS - 1);
        const cell = CELLS * slot;
        if (cells[cell + KEY] === 0) {
          if (this.size >= MAX_COUNTED) break;
          this.size++;
          cells[cell + KEY] = key;
        }
        cells[cell + COUNT]++;
        cells[cell + GROUPS] |= groupBit;
        cells[cell + PREFIX] = prefix;
        prefix = slot + 1;
      }
    }
  }

  /** Reads the slots that come next. Nothing here waits for a read, so they miss the cache side by side. */
  private fetch(symbols: Int32Array, from: number): void {
    const { cells, upcoming } = this;
    let count = 0;
    for (let start = from; start < from + FETCHED_TOGETHER; start++) {
      for (let at = start, key = 0; at < symbols.length && at < start + MAX_ORDER; at++) {
        key = extend(key, symbols[at]) || 1;
        upcoming[count++] = CELLS * (key & (SLOTS - 1));
      }
    }
    for (let at = 0; at < count; at++) upcoming[at] = cells[upcoming[at]];
  }

  /**
   * Keeps what several groups share, so that train code surprises the model about as much as new code does,
   * and takes the order with the lowest perplexity on `valid`.
   */
  finish(minGroups: number, valid: Int32Array[]): NgramModel {
    const { cells } = this;
    const countOf = (slot: number): number => cells[CELLS * slot + COUNT];
    const prefixOf = (slot: number): number => cells[CELLS * slot + PREFIX] - 1;
    const shared: number[] = [];
    for (let slot = 0; slot < SLOTS; slot++)
      if (countOf(slot) > 0 && countBits(cells[CELLS * slot + GROUPS]) >= minGroups) shared.push(slot);
    const kept = shared.sort((a, b) => countOf(b) - countOf(a) || a - b).slice(0, MAX_KEPT);
    const probabilityOf = (slot: number): number =>
      (countOf(slot) - DISCOUNT) / (prefixOf(slot) >= 0 ? countOf(prefixOf(slot)) : this.symbols);
    const claimed = new Map<number, number>();
    for (const slot of kept)
      claimed.set(prefixOf(slot), (claimed.get(prefixOf(slot)) ?? 0) + probabilityOf(slot));
    const table = Buffer.alloc(6 * kept.length);
    kept.forEach((slot, entry) => {
      table.writeInt32LE(cells[CELLS * slot + KEY], 4 * entry);
      table[4 * kept.length + entry] = toByte(probabilityOf(slot));
      table[5 * kept.length + entry] = toByte(Math.max(1e-9, 1 - (claimed.get(slot) ?? 0)));
    });

    const model = new NgramModel({
      order: MAX_ORDER,
      validPerplexities: [],
      table: table.toString('base64'),
    });
    const length = valid.reduce((sum, symbols) => sum + symbols.length, 0);
    for (let order = 1; order <= MAX_ORDER; order++) {
      let bits = 0;
      for (const symbols of valid)
        bits = model.probabilitiesOf(symbols, order).reduce((sum, each) => sum - Math.log2(each), bits);
      model.state.validPerplexities.push(2 ** (bits / Math.max(1, length)));
    }
    model.state.order = 1 + model.state.validPerplexities.indexOf(Math.min(...model.state.validPerplexities));
    return model;
  }
}
