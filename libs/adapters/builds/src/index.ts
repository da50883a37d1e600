export { Checker, type CheckPlan } from './commands/checker';
export { excerptOf } from './commands/excerpt';
export type { CheckOutcome } from './commands/messages';
export { projectRootOf } from './copies/project-root';
export type { CompiledFile } from './javac/compiled-file';
export { JavaCompiler } from './javac/java-compiler';
export type { LineEdit } from './javac/line-edit';
export type { Build, Module, ReportedTest, TestName, TestSettings } from './tools/build-model';
export { openToolRun, type WatchedRun } from './tools/tool-run';
