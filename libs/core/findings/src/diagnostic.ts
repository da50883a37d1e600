import type { Fix } from './patches/patch';

/** Lines from 1. Both ends belong to it. */
export interface Range {
  line: number;
  endLine: number;
}

/** Why something was found, in a sentence that the reader can check, with what the sentence speaks of. */
export type Evidence = { message: string } & (
  | { kind: 'reason' }
  | { kind: 'place'; path: string; range: Range }
  | { kind: 'commit'; commit: string }
  | { kind: 'test'; test: string }
);

/** Columns from 0. The end is exclusive. */
export interface Mark {
  startColumn: number;
  endColumn: number;
}

export interface ExcerptLine {
  line: number;
  text: string;
  /** Shown only to place the others. */
  isContext?: boolean;
  marks?: Mark[];
}

/** What a rule says of one place. */
export interface Diagnostic {
  /** The id of a rule. */
  rule: string;
  path: string;
  range: Range;
  message: string;
  evidence: Evidence[];
  /** Alternatives, best first. */
  fixes: Fix[];
  /** The name of the function that holds the range, or that it is. */
  function?: string;
  /** The range's first line, trimmed. */
  text?: string;
  /** Tells apart, from 1, the diagnostics of a file that have one function name and one text. */
  occurrence?: number;
  /** The source to show with it. */
  excerpt?: ExcerptLine[];
  /** For rules that order lines or functions. */
  standing?: Standing;
}

export interface Standing {
  /** From 1. */
  rank: number;
  /** From 0 to 100, the best highest. */
  level: number;
  /** What to show beside the place, the figure that gave the order first: `score 0.215`. */
  labels: string[];
  /** The same for programs. */
  figures: Record<string, number>;
}

export const lineRange = (line: number): Range => ({ line, endLine: line });

export const reasonsAsEvidence = (reasons: string[]): Evidence[] =>
  reasons.map((message) => ({ kind: 'reason', message }));
