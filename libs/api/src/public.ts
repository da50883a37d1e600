// What `import … from 'faultline'` gives. After a change, run `npm run generate`.
export { Failure, type FailureKind, InputError } from '@faultline/errors';
export type { BacktestResult, Finding, FunctionFinding, ScanResult } from '@faultline/reports';
export type { CallOptions, Client, ClientOptions } from '@faultline/rpc';
export type { Progress, RefitResult } from '@faultline/scan';
export type { Completion } from '@faultline/scoring';
export { backtest, type BacktestOptions, refit, type RefitOptions } from './backtest';
export { createClient } from './client';
export { complete, type CompleteOptions, type CompleteResult, type Place } from './complete';
export type { LocateProgress } from '@faultline/locate';
export type { FailedTest, LocatedFunction, LocatedLine, LocateResult } from '@faultline/reports';
export { locate, type LocateOptions } from './locate';
export { loadModel, type Model, type ModelOptions, type ScoredLine, type SourceScores } from './model';
export type { SharedOptions } from './options';
export { scan, type ScanOptions } from './scan';
export { type JobOptions, openSession, type Session } from './session/session';
export { suggest, type SuggestOptions, type SuspectPlace } from './suggest';
export type { CheckProgress } from '@faultline/repair';
export type { LineSuggestion, SuggestResult } from '@faultline/reports';
