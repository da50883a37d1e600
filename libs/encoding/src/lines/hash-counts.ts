/** Gives 32-bit hashes dense slots. Much quicker than a Map for the millions of n-grams in a corpus. */
export class HashSlots {
  readonly keys: Int32Array;
  private readonly mask: number;
  size = 0;

  constructor(readonly capacity: number) {
    this.keys = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 2)));
    this.mask = this.keys.length - 1;
  }

  /** -1 if the hash is not there. */
  find(hash: number): number {
    const slot = this.probe(hash || 1);
    return this.keys[slot] === 0 ? -1 : slot;
  }

  /** -1 if the hash is new and there is no more room. */
  add(hash: number): number {
    const slot = this.probe(hash || 1);
    if (this.keys[slot] !== 0) return slot;
    if (this.size >= this.capacity) return -1;
    this.keys[slot] = hash || 1;
    this.size++;
    return slot;
  }

  private probe(key: number): number {
    let slot = key & this.mask;
    while (this.keys[slot] !== 0 && this.keys[slot] !== key) slot = (slot + 1) & this.mask;
    return slot;
  }
}

/** For each hash, how often it occurs among them all. */
export function occurrencesOf(hashes: Int32Array): Int32Array {
  const table = new HashSlots(hashes.length);
  const counts = new Int32Array(table.keys.length);
  const slots = new Int32Array(hashes.length);
  for (let index = 0; index < hashes.length; index++) counts[(slots[index] = table.add(hashes[index]))]++;
  for (let index = 0; index < hashes.length; index++) slots[index] = counts[slots[index]];
  return slots;
}
