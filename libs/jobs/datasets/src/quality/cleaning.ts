import { quantile } from '@faultline/metrics';
import { groupByCode, type Identity } from './identity';

// Each step takes the indexes of the records that are still there, and returns those that stay, in order.

type ConflictPolicy = 'keep' | 'drop' | 'buggy' | 'majority';

export function withoutDuplicates(identities: Identity[], kept: number[]): number[] {
  const seen = new Set<string>();
  return kept.filter((index) => {
    const key = `${identities[index].code} ${identities[index].label}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** Where one piece of code has several labels, one label wins or none does. A tied majority keeps none. */
export function withoutConflicts(
  identities: Identity[],
  kept: number[],
  policy: Exclude<ConflictPolicy, 'keep'>,
): number[] {
  const stays = groupByCode(identities, kept).flatMap((group) => {
    const votes = new Map<string, number>();
    for (const { label, buggyLines } of group.map((index) => identities[index])) {
      votes.set(label, policy === 'buggy' ? buggyLines : (votes.get(label) ?? 0) + 1);
    }
    if (votes.size === 1) return group;
    const [first, second] = [...votes].sort(([, a], [, b]) => b - a);
    const hasWinner = policy === 'buggy' || (policy === 'majority' && first[1] > second[1]);
    return hasWinner ? group.filter((index) => identities[index].label === first[0]) : [];
  });
  return stays.sort((a, b) => a - b);
}

/** Tukey's far fence: a length above it is an outlier. */
export function outlierFence(lengths: number[]): number {
  const sorted = Float64Array.from(lengths).sort();
  const [lower, upper] = [quantile(sorted, 0.25), quantile(sorted, 0.75)];
  // Where most records have one length, the quartiles meet, and a single token more should not count.
  return Math.floor(Math.max(upper + 3 * (upper - lower), 2 * upper));
}

/** How many of the records have code that the others have too. */
export function overlapOf(records: Identity[], others: Identity[]): number {
  const codes = new Set(others.map(({ code }) => code));
  return records.filter(({ code }) => codes.has(code)).length;
}
