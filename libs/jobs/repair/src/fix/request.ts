import type { LocateContext, LocateProgress, LocateRequest } from '@faultline/locate';
import type { Suggestion, SuggestionRequest } from '../suggestion';

export interface FixRequest extends LocateRequest {
  /** Seconds for the search, from when the fault is located: 300 unless given. */
  maxTime?: number;
  /** How many patches to confirm and give: 1 unless given. */
  top?: number;
}

export type FixProgress =
  | LocateProgress
  | { stage: 'searching'; tried: number; passed: number; triesPerSecond: number; secondsLeft: number }
  | { stage: 'confirming'; done: number; total: number };

export interface FixContext extends Omit<LocateContext, 'onProgress'> {
  /** What `suggest` gives for one line. */
  suggest(request: SuggestionRequest): Promise<Suggestion[]>;
  onProgress?: (progress: FixProgress) => void;
  /** Unlike `signal`, this ends the search with what it has found, which may not be confirmed. */
  interruption?: AbortSignal;
}
