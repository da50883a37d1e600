import { brevityPenalty, geometricMean, lengthOf, ORDERS, overlap, type Pair, sumOf } from './ngrams';
import { tokens13a } from './tokens-13a';

/** The settings, as sacreBLEU writes them. Scores compare only if these agree. */
export const BLEU_SIGNATURE = 'nrefs:1|case:mixed|eff:no|tok:13a|smooth:exp';

/** Corpus BLEU (Papineni et al. 2002), from 0 to 100: n-grams are pooled over all pairs before they are divided. */
export function corpusBleu(texts: Pair[]): number {
  const pairs = texts.map(({ candidate, reference }) => ({
    candidate: tokens13a(candidate.trimEnd()),
    reference: tokens13a(reference.trimEnd()),
  }));
  const tallies = ORDERS.map((order) =>
    sumOf(pairs.map(({ candidate, reference }) => overlap(candidate, reference, order))),
  );
  if (tallies[0].matched === 0 || tallies.some(({ total }) => total === 0)) return 0;
  // The first order without a match is granted half of one, the next a quarter, and so on.
  let granted = 1;
  const precisions = tallies.map(({ matched, total }) => (matched || (granted /= 2)) / total);
  const penalty = brevityPenalty(lengthOf(pairs, 'candidate'), lengthOf(pairs, 'reference'));
  return 100 * penalty * geometricMean(precisions);
}
