export { applyFixes, checkLabelled, countLabels, labelProblemOf, labelsOf } from './labels';
export { ownLinesOf, parseRecord, scoredLinesOf, tokensOf } from './parse-record';
export { nameOfSplit, SPLIT_BY_NAME, SPLIT_NAMES, type SplitCounts, type SplitName } from './splits';
