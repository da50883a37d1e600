import type { Scores, SplitLines } from '@faultline/metrics';

export interface ScoredSplit {
  lines: SplitLines;
  /** By ranker: the model's reference, or a baseline's name. */
  scores: Record<string, Scores>;
  missing: number;
  hasFiles: boolean;
}
