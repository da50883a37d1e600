import type { Estimate, Point } from '@faultline/metrics';

export type RankerName = 'priority' | 'code_alone' | 'history_alone' | 'token_count' | 'chance';

export interface RankerResult {
  /** The chance that a line which was fixed comes before one that was not. */
  auc: Estimate;
  /** The share of the fixed lines among the first 5% of all lines. */
  recall_at_5: Estimate;
  recall_at_20: Estimate;
  /** The share of the first 20 functions in which a line was fixed. */
  functions_fixed: Estimate;
  /** The share of all lines that is read, against the share of the fixed lines that is found. */
  curve: Point[];
}

/** A fix, by the line of it that comes first. */
export interface BacktestFix {
  commit: string;
  date: string;
  subject: string;
  /** All that it replaced, as they were named and numbered then. */
  lines: { path: string; line: number }[];
  path: string;
  line: number;
  function: string;
  text: string;
  /** From 1, among all lines. */
  rank: number;
  /** The best among the functions that it changed. */
  function_rank: number;
  /** Whether a line of it is in the first 5% of the lines, or in one of the first 20 functions. */
  caught: boolean;
}

/** What `backtest --format json` prints. */
export interface BacktestResult {
  model: string;
  repository: string;
  /** The repository was ranked as it stood at this commit, the last before `at`. */
  commit: string;
  at: string;
  until: string;
  summary: { files: number; lines: number; functions: number; fixes: number; fixed_lines: number };
  /** Null, with the reason in `note`, where there are too few fixes. */
  rankers: Record<RankerName, RankerResult> | null;
  /** Of priority over token count, on the same resamples. */
  lead: Record<'auc' | 'recall_at_20', Estimate> | null;
  note: string | null;
  /** Earliest in the ranking first. */
  fixes: BacktestFix[];
  skipped: { path: string; reason: string }[];
  warnings: { path: string; message: string }[];
}
