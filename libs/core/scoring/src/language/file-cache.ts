/** Runs of up to this many tokens are matched. */
const CACHE_ORDER = 8;

/** The first three were chosen on the valid sets. */
const CACHE = {
  /** What a token so many places back counts for. */
  recencyPower: 0.75,
  recencyOffset: 10,
  /** How much evidence a shorter match is worth beside a longer one. */
  smoothing: 0.1,
  /** What comes after the place counts as if it were this many times as far. */
  laterFactor: 2,
};

export interface Recalled {
  /** They add up to 1, unless the file has no tokens yet. */
  chances: Map<string, number>;
  /** The longest run before the place that the file has elsewhere. */
  matched: number;
}

/** An n-gram model of the file itself: what followed these tokens elsewhere, and the nearer the likelier. */
export function recall(before: string[], after: string[]): Recalled {
  const counts = Array.from({ length: CACHE_ORDER + 1 }, () => new Map<string, number>());
  const tally = (tokens: string[], distanceOf: (at: number) => number): void => {
    for (let at = 0; at < tokens.length; at++) {
      const weight = (distanceOf(at) + CACHE.recencyOffset) ** -CACHE.recencyPower;
      for (let length = 0; length <= CACHE_ORDER; length++) {
        if (length > 0 && (length > at || tokens[at - length] !== before[before.length - length])) break;
        counts[length].set(tokens[at], (counts[length].get(tokens[at]) ?? 0) + weight);
      }
    }
  };
  tally(before, (at) => before.length - at);
  tally(after, (at) => CACHE.laterFactor * at);

  const chances = new Map<string, number>();
  const matched = counts.findLastIndex(({ size }) => size > 0);
  for (let length = matched, left = 1; length >= 0; length--) {
    const smoothing = length > 0 ? CACHE.smoothing * counts[length].size : 0;
    let total = smoothing;
    for (const count of counts[length].values()) total += count;
    for (const [token, count] of counts[length])
      chances.set(token, (chances.get(token) ?? 0) + (left * count) / total);
    left *= smoothing / total;
  }
  return { chances, matched: Math.max(0, matched) };
}
