export { judgeSuggestions, type JudgingOptions } from './judging/judge';
export { chooseFixes, type FiledRecord } from './judging/known-fixes';
export type { Origin, Suggestion, SuggestionRequest } from './suggestion';
export { Checker, type CheckPlan } from './trying/checking/checker';
export type { CheckOutcome } from './trying/checking/messages';
export type { CompiledFile } from './trying/compiling/compiled-file';
export { JavaCompiler } from './trying/compiling/java-compiler';
export type { LineEdit } from './trying/line-edit';
