import type { Candidate } from '../candidates/pool';
import type { Features } from './feature-writer';
import type { FeatureReader } from './features';
import { logitOf, softmax } from './network';
import type { Ranker } from './ranker-file';

/** How many candidates get the closer look. */
export const SHORTLIST = 64;
const SECOND_SHARE = 0.5;
/** Taken from the logit of a rare candidate, which a ranker would take for a common one of its kind. */
const RARITY = 3;

export interface Ranked {
  candidate: Candidate;
  logit: number;
}

const bestFirst = (a: Ranked, b: Ranked): number => b.logit - a.logit;

export function rankAll(
  weights: Float32Array,
  candidates: Iterable<Candidate>,
  reader: FeatureReader,
): (Ranked & { features: Features })[] {
  return Array.from(candidates, (candidate) => {
    const features = reader.read(candidate);
    return { candidate, features, logit: logitOf(weights, features) };
  }).sort(bestFirst);
}

interface Chanced {
  candidate: Candidate;
  chance: number;
}

/**
 * The candidates that `isValid` accepts, best first, each with its chance. Only as many are checked as are taken.
 * Neither the order nor the chances depend on how many that is. Rare candidates take no chance from the others.
 */
export function* rank(
  ranker: Ranker,
  candidates: Iterable<Candidate>,
  reader: FeatureReader,
  isValid: (candidate: Candidate) => boolean,
): Generator<Chanced> {
  const all = rankAll(ranker.first, candidates, reader);
  const common = all.filter(({ candidate }) => !candidate.isRare);
  const rare = all
    .filter(({ candidate }) => candidate.isRare)
    .map(({ candidate, logit }) => ({
      candidate,
      chance: 1 / common.reduce((sum, other) => sum + Math.exp(other.logit - logit + RARITY), 1),
    }));
  function* rareAbove(least: number): Generator<Chanced> {
    while (rare.length > 0 && rare[0].chance > least)
      yield* rare.splice(0, 1).filter(({ candidate }) => isValid(candidate));
  }
  for (const each of rankCommon(ranker, common, reader, isValid)) {
    yield* rareAbove(each.chance);
    yield each;
  }
  yield* rareAbove(-1);
}

function* rankCommon(
  ranker: Ranker,
  all: Ranked[],
  reader: FeatureReader,
  isValid: (candidate: Candidate) => boolean,
): Generator<Chanced> {
  const chances = softmax(all.map(({ logit }) => logit));
  const shortlist: Ranked[] = [];
  let [next, total] = [0, 0];
  for (; next < all.length && shortlist.length < SHORTLIST; next++) {
    const { candidate, logit } = all[next];
    if (!isValid(candidate)) continue;
    total += chances[next];
    const closer = logitOf(ranker.second, reader.read(candidate, true));
    shortlist.push({ candidate, logit: SECOND_SHARE * closer + (1 - SECOND_SHARE) * logit });
  }
  const shares = softmax(shortlist.sort(bestFirst).map(({ logit }) => logit));
  for (const [at, { candidate }] of shortlist.entries()) yield { candidate, chance: total * shares[at] };
  const ceiling = total * (shares.at(-1) ?? 0);
  for (; next < all.length; next++) {
    const { candidate } = all[next];
    if (isValid(candidate)) yield { candidate, chance: Math.min(ceiling, chances[next]) };
  }
}
