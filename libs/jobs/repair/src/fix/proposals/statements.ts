import type { Edit } from '@faultline/findings';
import { draftAnalogues } from './analogues';
import { draftBorrowedStatements } from './borrowed-statements';
import { draftBranches } from './branches';
import { draftClauses } from './clauses';
import { draftCorrections } from './corrections';
import { draftDeletions } from './deletions';
import { draftGuards } from './guards';
import { draftMissingStatements } from './missing-statements';
import { draftMoves } from './moves';
import type { FixPlace, Proposal } from './proposal';
import { type Draft, spotsAt } from './spot/spot';
import { oddsOf } from './spot/weights';
import { draftWraps } from './wraps';

const MAX_PROPOSALS = 300;
const MAX_WRITTEN = 700;
const KINDS = [
  draftGuards,
  draftWraps,
  draftClauses,
  draftDeletions,
  draftMoves,
  draftBranches,
  draftCorrections,
  draftAnalogues,
  draftMissingStatements,
  draftBorrowedStatements,
];

export const draftStatements = (place: FixPlace): Draft[] =>
  spotsAt(place).flatMap((spot) => KINDS.flatMap((draft) => draft(spot)));

/** Fixes that add, take out, move or put a condition on statements at a line, best first. */
export function proposeStatements(place: FixPlace): Proposal[] {
  const weighed = draftStatements(place).map((draft) => ({ draft, odds: oddsOf(draft.traits) }));
  const found = new Map<string, { draft: Draft; edits: Edit[]; odds: number }>();
  for (const { draft, odds } of weighed.sort((a, b) => b.odds - a.odds).slice(0, MAX_WRITTEN)) {
    const edits = draft.edits().filter(({ remove, insert }) => remove > 0 || insert.length > 0);
    const key = JSON.stringify(edits);
    const same = found.get(key);
    // Each further reason for one edit makes it likelier.
    if (same) same.odds += odds;
    else if (edits.length > 0) found.set(key, { draft, edits, odds });
  }
  return [...found.values()]
    .sort((a, b) => b.odds - a.odds)
    .slice(0, MAX_PROPOSALS)
    .map(({ draft: { origin, deletes }, edits, odds }) => ({
      edits,
      origin,
      chance: odds / (1 + odds),
      ...(deletes && { deletes }),
    }));
}
