import { InputError } from '@faultline/errors';
import { Random } from '@faultline/random';

export interface SplitPlan {
  by: 'time' | 'project' | 'commit';
  validShare: number;
  testShare: number;
  seed: number;
}

export interface Member {
  /** Records that share any of these stay together. */
  ties: string[];
  time: number;
}

/** The records that are tied to each other, directly or through others. */
function groupsOf(members: Member[]): number[][] {
  const parents = members.map((_, index) => index);
  const rootOf = (start: number): number => {
    let index = start;
    while (parents[index] !== index) index = parents[index] = parents[parents[index]];
    return index;
  };
  const firstWith = new Map<string, number>();
  members.forEach(({ ties }, index) => {
    for (const tie of ties) {
      const root = rootOf(index);
      parents[root] = rootOf(firstWith.get(tie) ?? root);
      if (!firstWith.has(tie)) firstWith.set(tie, index);
    }
  });
  const groups: number[][] = members.map(() => []);
  members.forEach((_, index) => groups[rootOf(index)].push(index));
  return groups.filter((group) => group.length > 0).sort(([a], [b]) => a - b);
}

/** For each record: 0 train, 1 valid, 2 test. Each side gets at least one group, and test gets the newest. */
export function assignSides(members: Member[], { by, validShare, testShare, seed }: SplitPlan): number[] {
  if (!(validShare > 0 && testShare > 0 && validShare + testShare < 1)) {
    throw new InputError('the valid and test shares must be above 0, and leave something for train');
  }
  const groups = groupsOf(members);
  if (groups.length < 3) {
    throw new InputError(
      `three splits need at least three separate ${by === 'project' ? 'projects' : 'commits'}, and there are ${groups.length}`,
    );
  }
  if (by === 'time') groups.sort(([a], [b]) => members[a].time - members[b].time);
  // The largest group goes first, and so to train: it could be most of the data.
  else {
    new Random(seed, 'split').shuffle(groups);
    const largest = groups.reduce(
      (best, group, index) => (group.length > groups[best].length ? index : best),
      0,
    );
    groups.unshift(...groups.splice(largest, 1));
  }
  const sides = members.map(() => 0);
  for (const [side, share] of [
    [2, testShare],
    [1, validShare],
  ]) {
    let size = 0;
    do {
      const [group] = groups.splice(-1);
      for (const index of group) sides[index] = side;
      size += group.length;
    } while (groups.length > side && size + groups[groups.length - 1].length / 2 <= share * members.length);
  }
  return sides;
}
