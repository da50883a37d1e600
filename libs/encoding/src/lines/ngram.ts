import { mixHash } from '@faultline/random';
import { HashSlots } from './hash-counts';

const MAX_ORDER = 5;
const DISCOUNT = 0.75;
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
  private readonly slots: HashSlots;
  private readonly probabilities: Uint8Array;
  private readonly backOffs: Uint8Array;

  constructor(readonly state: NgramState) {
    const table = Buffer.from(state.table, 'base64');
    const size = table.length / 6;
    this.slots = new HashSlots(size);
    this.probabilities = new Uint8Array(this.slots.keys.length);
    this.backOffs = new Uint8Array(this.slots.keys.length);
    for (let entry = 0; entry < size; entry++) {
      const slot = this.slots.add(table.readInt32LE(4 * entry));
      this.probabilities[slot] = table[4 * size + entry];
      this.backOffs[slot] = table[5 * size + entry];
    }
  }

  /** Each symbol's probability, given those before it. */
  probabilitiesOf(symbols: Int32Array, order = this.state.order): Float64Array {
    const result = new Float64Array(symbols.length);
    // The slots of the n-grams that ended at the last symbol, shortest first, and of those that end here.
    let contexts = new Int32Array(order);
    let grams = new Int32Array(order);
    let known = 0;
    for (let index = 0; index < symbols.length; index++) {
      let probability = UNSEEN_PROBABILITY;
      let found = 0;
      for (let length = 0; length <= known && length < order; length++) {
        if (length > 0) probability *= FROM_BYTE[this.backOffs[contexts[length - 1]]];
        if (found < length) continue;
        const slot = this.slots.find(
          extend(length > 0 ? this.slots.keys[contexts[length - 1]] : 0, symbols[index]),
        );
        if (slot < 0) continue;
        probability += FROM_BYTE[this.probabilities[slot]];
        grams[found++] = slot;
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

function countBits(mask: number): number {
  let bits = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) bits++;
  return bits;
}

export class NgramCounter {
  private readonly slots = new HashSlots(MAX_COUNTED);
  private readonly counts = new Int32Array(this.slots.keys.length);
  /** The slot of the n-gram without its last symbol, plus one. */
  private readonly prefixes = new Int32Array(this.slots.keys.length);
  /** One bit for each of 32 classes of groups that use the n-gram. */
  private readonly groups = new Int32Array(this.slots.keys.length);
  symbols = 0;

  add(symbols: Int32Array, group: number): void {
    this.symbols += symbols.length;
    for (let start = 0; start < symbols.length; start++) {
      for (let at = start, prefix = -1; at < symbols.length && at < start + MAX_ORDER; at++) {
        const slot = this.slots.add(extend(prefix < 0 ? 0 : this.slots.keys[prefix], symbols[at]));
        if (slot < 0) break;
        this.counts[slot]++;
        this.groups[slot] |= 1 << (group % 32);
        this.prefixes[slot] = prefix + 1;
        prefix = slot;
      }
    }
  }

  /**
   * Keeps what several groups share, so that train code surprises the model about as much as new code does,
   * and takes the order with the lowest perplexity on `valid`.
   */
  finish(minGroups: number, valid: Int32Array[]): NgramModel {
    const shared: number[] = [];
    this.counts.forEach(
      (count, slot) => count > 0 && countBits(this.groups[slot]) >= minGroups && shared.push(slot),
    );
    const kept = shared.sort((a, b) => this.counts[b] - this.counts[a] || a - b).slice(0, MAX_KEPT);
    const probabilityOf = (slot: number): number =>
      (this.counts[slot] - DISCOUNT) /
      (this.prefixes[slot] ? this.counts[this.prefixes[slot] - 1] : this.symbols);
    const claimed = new Map<number, number>();
    for (const slot of kept)
      claimed.set(this.prefixes[slot] - 1, (claimed.get(this.prefixes[slot] - 1) ?? 0) + probabilityOf(slot));
    const table = Buffer.alloc(6 * kept.length);
    kept.forEach((slot, entry) => {
      table.writeInt32LE(this.slots.keys[slot], 4 * entry);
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
        for (const probability of model.probabilitiesOf(symbols, order)) bits -= Math.log2(probability);
      model.state.validPerplexities.push(2 ** (bits / Math.max(1, length)));
    }
    model.state.order = 1 + model.state.validPerplexities.indexOf(Math.min(...model.state.validPerplexities));
    return model;
  }
}
