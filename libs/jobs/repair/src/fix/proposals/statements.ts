import { draftBorrowedStatements } from './borrowed-statements';
import { draftClauses } from './clauses';
import { draftDeletions } from './deletions';
import { draftGuards } from './guards';
import { draftMissingStatements } from './missing-statements';
import { draftMoves } from './moves';
import type { FixPlace, Proposal } from './proposal';
import { type Draft, spotsAt } from './spot/spot';
import { oddsOf } from './spot/weights';
import { draftWraps } from './wraps';

const MAX_PROPOSALS = 300;
const KINDS = [
  draftGuards,
  draftWraps,
  draftClauses,
  draftDeletions,
  draftMoves,
  draftMissingStatements,
  draftBorrowedStatements,
];

export const draftStatements = (place: FixPlace): Draft[] =>
  spotsAt(place).flatMap((spot) => KINDS.flatMap((draft) => draft(spot)));

/** Fixes that add, take out, move or put a condition on statements at a line, best first. */
export function proposeStatements(place: FixPlace): Proposal[] {
  const weighed = draftStatements(place).map((draft) => ({ draft, odds: oddsOf(draft.traits) }));
  const proposals = new Map<string, Proposal>();
  for (const { draft, odds } of weighed.sort((a, b) => b.odds - a.odds)) {
    if (proposals.size === MAX_PROPOSALS) break;
    const edits = draft.edits().filter(({ remove, insert }) => remove > 0 || insert.length > 0);
    const key = JSON.stringify(edits);
    if (edits.length === 0 || proposals.has(key)) continue;
    proposals.set(key, {
      edits,
      origin: draft.origin,
      chance: odds / (1 + odds),
      ...(draft.deletes && { deletes: true }),
    });
  }
  return [...proposals.values()];
}
