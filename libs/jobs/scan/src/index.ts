export { backtest, type BacktestOptions } from './backtest/backtest';
export { refit, type RefitOptions, type RefitResult } from './backtest/refit';
export { type ScanOptions, scanReport, type SourceShown } from './scan';
export { openScorer, readModel, type Scorer, type ScorerChoice } from './scores/scorer';
export type { Progress } from './workplace';
export { scoreBatches } from './scores/score-batches';
