export { findBugSites, injectBugs, type PlantedBug } from './inject/inject';
export { applyFixes, checkLabelled, countLabels, labelsOf } from './labels';
export { parseRecord, scoredLinesOf, tokensOf } from './parse-record';
export { type ReadOptions, type ReadRecord, readRecords } from './readers/read-records';
export { toJson, writeRecords } from './write-records';
export { plantInTrees } from './inject/plant-in-trees';
