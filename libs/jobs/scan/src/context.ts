import type { DiskCache } from '@faultline/cache';
import type { Threads } from '@faultline/concurrency';
import type { Target } from './files/targets';
import type { KeptHistories } from './kept-histories';
import type { TargetResult } from './scores/read-target';
import type { Scorer } from './scores/scorer';

export interface Progress {
  stage: 'history' | 'files' | 'fixes';
  done: number;
  total: number;
}

/** What a scan or a backtest is lent by its caller, who opens and closes all of it. */
export interface ScanContext {
  scorer: Scorer;
  cache: DiskCache;
  histories: KeptHistories;
  /** How many threads may score at once. */
  maxThreads: number;
  /** Each analyses targets with its own copy of the scorer. */
  startThreads: (size: number) => Promise<Threads<Target[], TargetResult[]>>;
  /** Called for each file and commit. If it throws, the work stops with that error. */
  onProgress: (progress: Progress) => void;
}
