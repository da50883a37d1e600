// What a fix may test.
import type { Statement } from '@faultline/java';
import { checksFrom } from './borrowed-checks';
import type { Check } from './check';
import { piecesOf } from './conditions';
import { branchesOf, contentsOf, isJump, remembered } from './source';
import type { Spot } from './spot';
import { checksByRelation, checksByType } from './typed-checks';
import { oddsOf, type Trait } from './weights';

const MAX_CHECKS = 80;

/** The conditions that were tested on the way to the statement, which it would be idle to test again. */
function settledAt({ source, statement }: Spot): Set<string> {
  const settled = new Set<string>();
  for (let inner: Statement | undefined = statement; inner; inner = inner.parent) {
    const { from } = inner;
    const guards = (inner.block?.children ?? []).filter(
      (each) => each.to <= from && each.kind === 'if' && branchesOf(each).flatMap(contentsOf).some(isJump),
    );
    for (const { condition } of [inner, ...guards])
      for (const piece of condition ? piecesOf(source, condition) : []) settled.add(source.inline(piece));
  }
  return settled;
}

/** The likeliest first. */
export const checksAt = remembered((spot: Spot): Check[] => {
  const settled = settledAt(spot);
  const found = new Map<string, Check>();
  for (const check of [
    ...checksByType(spot),
    ...checksByRelation(spot),
    ...[spot.source, ...spot.others].flatMap((each) => checksFrom(spot, each)),
  ]) {
    const first = found.get(check.fails);
    const isSettled = settled.has(check.fails) || settled.has(check.holds);
    const add = (trait: Trait): unknown => first?.traits.includes(trait) || first?.traits.push(trait);
    if (!first) found.set(check.fails, { ...check, traits: [...check.traits, isSettled && 'settled'] });
    else if (check.traits.includes('dereferenced') && first.subject?.use !== 'dereferenced')
      found.set(check.fails, { ...check, traits: [...check.traits, isSettled && 'settled'] });
    else if (check.traits.includes('sameCompany') && !check.traits.includes('reversed')) add('sameCompany');
    else if (check.traits.includes('borrowed') && !check.traits.includes('renamed')) add('testedElsewhere');
  }
  const weighed = [...found.values()].map((check) => ({ check, odds: oddsOf(check.traits) }));
  return weighed
    .sort((a, b) => b.odds - a.odds)
    .slice(0, MAX_CHECKS)
    .map(({ check }) => check);
});
