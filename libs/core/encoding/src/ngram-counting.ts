/** What smoothing takes from each n-gram's count, for the unseen ones. Stored language models depend on it. */
export const DISCOUNT = 0.75;

/** How many groups use an n-gram, from a mask with a bit for each. */
export function countBits(mask: number): number {
  let bits = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) bits++;
  return bits;
}
