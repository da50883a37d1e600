export {
  type Diagnostic,
  type Evidence,
  type ExcerptLine,
  lineRange,
  type Mark,
  type Range,
  reasonsAsEvidence,
  type Standing,
} from './diagnostic';
export { excerptAround } from './excerpt';
export { applyPatch } from './patches/apply';
export { type Edit, editedLines, replacingLine } from './patches/edit';
export { EditableFile } from './patches/editable-file';
export type { FileChange, Fix, Patch } from './patches/patch';
export { readDiff } from './patches/read-diff';
export { unifiedDiff } from './patches/unified-diff';
export { type Findings, type Match, type Rule, type RuleInfo, runRule } from './rule';
export { PASSING_PATCH, PATCH_CAVEAT } from './rules/passing-patch';
export { ADVICE, type Finding, type FunctionFinding, levelOf, type ReadingOrder } from './rules/ranking';
export { READ_FIRST } from './rules/read-first';
export { READ_FUNCTION_FIRST } from './rules/read-function-first';
export { SUSPECT_FUNCTION } from './rules/suspect-function';
export { SUSPECT_LINE } from './rules/suspect-line';
export { suspicionText } from './rules/suspects';
