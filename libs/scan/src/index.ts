export { changedTargets } from './changed-targets';
export { detailFiles, type FileDetail } from './details';
export { type Finding, Ranking, type ScanSummary } from './ranking';
export { scoreTargets, type TargetResult } from './score-targets';
export { repositoryRootOf } from './ignore-rules';
export { findTargets, type Selection, type SelectionOptions, type Target } from './targets';
