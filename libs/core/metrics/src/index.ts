export {
  assess,
  type Assessed,
  type Assessment,
  chooseThreshold,
  type FigureName,
  type Lead,
  leadOf,
  type Scores,
  type SplitLines,
} from './assessment';
export { glanceScore, tokenCount } from './baselines';
export { bootstrap, type Interval, intervalOf } from './bootstrap';
export { auc, type Labelled, type Outcome, outcomeAt, type Point } from './classification';
export { Earliness, type Estimate, type FixMean, placesAmong, precisionOfFirst } from './earliness';
export { mean, quantile } from './statistics';
export { BLEU_SIGNATURE, corpusBleu } from './text/bleu';
export { keywordNgramMatch, ngramMatch } from './text/ngram-match';
export { countsOf, type Pair } from './text/ngrams';
export { passAtK, shareWithin } from './tries';
