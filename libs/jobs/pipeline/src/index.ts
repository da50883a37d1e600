export type { Clients } from './clients';
export { type Evaluated, evaluateModel, writeReport } from './evaluate';
export { asksForLanguageModel, type ManifestLookup, namesLanguageModel } from './model-kind';
export type { Observer } from './observer';
export { checkPlan, type PipelinePlan, runPipeline } from './run-pipeline';
export { runTrials } from './sweep';
export { Trials } from './sweep-trials';
export { type RecordReader, requireSplits, type SplitFiles, tokenizeFiles } from './tokenize';
export { followJob, startJob } from './train';
