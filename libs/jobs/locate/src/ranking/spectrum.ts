import type { TestRun } from '@faultline/builds';

export interface Counts {
  failing: number;
  passing: number;
}

/** Which tests ran which sites. Only the sites of failing tests are kept. */
export class Spectrum {
  readonly total: Counts;
  /** A bit for each test, the failing ones first. */
  private readonly bits = new Map<number, Uint32Array>();

  constructor(failing: Pick<TestRun, 'sites'>[], passing: Pick<TestRun, 'sites'>[]) {
    this.total = { failing: failing.length, passing: passing.length };
    const words = Math.ceil((failing.length + passing.length) / 32);
    for (const [index, { sites }] of [...failing, ...passing].entries())
      for (const site of sites) {
        if (index < failing.length && !this.bits.has(site)) this.bits.set(site, new Uint32Array(words));
        const own = this.bits.get(site);
        if (own) own[index >>> 5] |= 1 << (index & 31);
      }
  }

  /** The tests that ran any of the sites. */
  countsOf(sites: number[]): Counts {
    const rows = sites.flatMap((site) => this.bits.get(site) ?? []);
    const counts = { failing: 0, passing: 0 };
    for (let word = 0; word < (rows[0]?.length ?? 0); word++)
      for (let left = rows.reduce((all, row) => all | row[word], 0); left !== 0; left &= left - 1)
        counts[32 * word + 31 - Math.clz32(left & -left) < this.total.failing ? 'failing' : 'passing']++;
    return counts;
  }

  /** 1 for what all failing tests ran and no other, and less as either is less true. */
  ochiai({ failing, passing }: Counts): number {
    return failing === 0 ? 0 : failing / Math.sqrt(this.total.failing * (failing + passing));
  }
}
