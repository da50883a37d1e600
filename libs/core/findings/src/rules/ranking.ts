import type { Mark } from '../diagnostic';

/** A ranked line. */
export interface Finding {
  path: string;
  line: number;
  score: number;
  percentile: number;
  function: string;
  text: string;
  /** What orders a scan. It is the score where there is no history. */
  priority: number;
  reasons: string[];
}

export interface FunctionFinding {
  path: string;
  function: string;
  /** The first of its declaration. */
  line: number;
  end_line: number;
  priority: number;
  reasons: string[];
  /** Its best lines, best first. */
  lines: Finding[];
}

/** A scan's order, as the rules of reading order see it. */
export interface ReadingOrder {
  /** The lines to list, best first. */
  findings: Finding[];
  functions: FunctionFinding[];
  /** How many were ranked. */
  summary: { lines: number; functions: number };
  /** The repositories whose history went into the order. */
  history: unknown[];
  /** For the files whose source is shown: its lines, and the tokens that drove each line's score. */
  details: Map<string, { text: string[]; drivers: Map<number, Mark[]> }>;
  /** A line's place among all that were ranked, from 1. Equal priorities share one. */
  rankOf(priority: number): number;
  /** Counts, from 1, the lines of the file with this function name and text. */
  occurrenceOf(finding: Finding | FunctionFinding): number;
}

export const ADVICE = 'A reading order, not a verdict: most of these lines are fine.';

/** 100 for the first of `all`, and near 0 for the last. */
export const levelOf = (rank: number, all: number): number =>
  Number((100 * (1 - (rank - 1) / all)).toFixed(4));
