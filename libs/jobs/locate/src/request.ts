import type { TargetResult } from '@faultline/scan';

export interface LocateProgress {
  stage: 'building' | 'testing' | 'probing' | 'ranking';
  done: number;
  /** Missing where it is not known. */
  total?: number;
}

/** What locating needs of a session. */
export interface LocateContext {
  /** For each path: its text, functions and line scores, or the reason that it cannot be read. */
  analyse(paths: string[]): Promise<Map<string, TargetResult>>;
  /** Where a build's answers and our compiled helpers are kept. */
  cacheFolder: string;
  signal?: AbortSignal;
  onProgress?: (progress: LocateProgress) => void;
  onNote?: (message: string) => void;
}

export interface LocateRequest {
  /** Each is `CLASS` or `CLASS#METHOD`. */
  tests?: string[];
  /** Lines that changed since this revision count as recent. It is where the branch began, unless given. */
  since?: string;
  /** Seconds after which a test counts as hanging. */
  timeout?: number;
  /** A file of weights that `refit-locate` wrote. */
  weights?: string;
}
