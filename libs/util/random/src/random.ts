import { hashText } from './hashes';

/**
 * A seeded generator. Give each use its own parts, such as `(seed, 'epoch', 3)`: then no draw depends on
 * how many came before it, and an interrupted run can continue exactly.
 */
export class Random {
  private state: number;

  constructor(...seedParts: (number | string)[]) {
    this.state = hashText(seedParts.join('/'));
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** In place. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }

  /** At most `count` of the items, in their original order. */
  sample<T>(items: readonly T[], count: number): T[] {
    let wanted = count;
    return items.filter((_, index) => this.next() * (items.length - index) < wanted && wanted-- > 0);
  }
}
