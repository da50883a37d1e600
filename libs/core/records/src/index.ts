export { applyFixes, checkLabelled, countLabels, type LabelCounts, labelProblemOf, labelsOf } from './labels';
export { ownLinesOf, parseRecord, scoredLinesOf, tokensOf } from './parse-record';
export { nameOfSplit, SPLIT_BY_NAME, SPLIT_NAMES, type SplitCounts, type SplitName } from './splits';
