import { detach } from './text-cache';

export const PADDING_ID = 0;
export const UNKNOWN_ID = 1;

/** Above this many distinct entries the rarest are forgotten, so that memory stays level on any corpus. */
const MAX_COUNTED = 1_000_000;

export interface Tally {
  count: number;
  groups?: number[];
}

/** Counts how often entries occur or, given a group such as a project, in how many groups. */
export class EntryCounter {
  private readonly entries = new Map<string, Tally>();

  /** Groups are told apart up to `enoughGroups`; further occurrences only break ties. */
  constructor(private readonly enoughGroups = 0) {}

  /** `known` is what an earlier call returned for this text, and spares the look-up. */
  add(text: string, group = 0, known?: Tally): Tally {
    let entry = known?.count ? known : this.entries.get(text);
    if (!entry) {
      if (this.entries.size >= MAX_COUNTED) this.forgetRarest();
      entry = { count: 0, groups: this.enoughGroups > 0 ? [] : undefined };
      this.entries.set(detach(text), entry);
    }
    entry.count++;
    if (entry.groups && entry.groups.length < this.enoughGroups && !entry.groups.includes(group))
      entry.groups.push(group);
    return entry;
  }

  countOf(text: string): number {
    return this.entries.get(text)?.count ?? 0;
  }

  /** Most frequent first, then by code units, so that the order of the corpus does not matter. */
  top(limit: number, minCount: number, minGroups = 0): string[] {
    return [...this.entries]
      .filter(([, { count, groups }]) => count >= minCount && (groups?.length ?? 0) >= minGroups)
      .sort(([a, first], [b, second]) => second.count - first.count || (a < b ? -1 : 1))
      .slice(0, limit)
      .map(([text]) => text);
  }

  private forgetRarest(): void {
    for (let floor = 1; this.entries.size > MAX_COUNTED / 2; floor++) {
      for (const [text, tally] of this.entries) {
        if (tally.count > floor) continue;
        this.entries.delete(text);
        tally.count = 0;
      }
    }
  }
}

/** Gives entries consecutive ids from `firstId`. */
export class Vocabulary {
  private readonly ids: Map<string, number>;
  readonly endId: number;

  constructor(entries: string[], firstId: number) {
    this.ids = new Map(entries.map((entry, index) => [entry, firstId + index]));
    this.endId = firstId + entries.length;
  }

  idOf(entry: string, fallback = UNKNOWN_ID): number {
    return this.ids.get(entry) ?? fallback;
  }
}
