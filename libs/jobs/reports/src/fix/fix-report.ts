import type { Patch } from '@faultline/findings';
import type { LocateReport } from '../locate/locate-result';

export interface FoundFix {
  /** With absolute paths. */
  patch: Patch;
  /** Where it came from, in a few words. */
  origin: string;
  /** The tests that it was tried on, as `CLASS#METHOD`. */
  tests: string[];
  /** How many of them run the changed lines. */
  covering: number;
  /** By the real build, in a copy. False only after an interruption. */
  isConfirmed: boolean;
  /** Reasons to doubt it, such as few tests. */
  warnings: string[];
}

export interface SearchSummary {
  /** Patches that were compiled, or that javac refused. */
  tried: number;
  compiled: number;
  /** In our own JVM. */
  passed: number;
  seconds: number;
  stopped_by: 'found' | 'time' | 'no more candidates' | 'interruption';
}

export interface FixReport {
  /** Best first. */
  fixes: FoundFix[];
  search: SearchSummary;
  located: LocateReport;
  warnings: string[];
}
