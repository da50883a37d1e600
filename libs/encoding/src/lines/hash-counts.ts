const slotsFor = (capacity: number): number => 2 ** Math.ceil(Math.log2(2 * capacity + 2));

/** Gives 32-bit hashes dense slots. Much quicker than a Map for the n-grams of a corpus. */
export class HashSlots {
  readonly keys: Int32Array;
  private readonly mask: number;
  size = 0;

  constructor(readonly capacity: number) {
    this.keys = new Int32Array(slotsFor(capacity));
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

/** Keys and counts in turn. Used again and again, because making a typed array costs more than filling it. */
let scratch = new Int32Array();

/** For each hash, how often it occurs among them all. */
export function occurrencesOf(hashes: Int32Array): Int32Array {
  const cells = 2 * slotsFor(hashes.length);
  if (scratch.length < cells) scratch = new Int32Array(cells);
  const table = scratch.fill(0, 0, cells);
  const found = new Int32Array(hashes.length);
  for (let index = 0; index < hashes.length; index++) {
    const key = hashes[index] || 1;
    let cell = (key << 1) & (cells - 1);
    while (table[cell] !== key && table[cell] !== 0) cell = (cell + 2) & (cells - 1);
    table[cell] = key;
    table[cell + 1]++;
    found[index] = cell + 1;
  }
  for (let index = 0; index < hashes.length; index++) found[index] = table[found[index]];
  return found;
}
