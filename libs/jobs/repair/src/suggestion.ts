/** Where a candidate came from. */
export type Origin = 'learned edit' | 'pattern' | 'similar line' | 'language model' | 'javac';

/** A guess at what a line should have been. */
export interface Suggestion {
  /** The whole new line, with its indentation and comments, and without a line end. */
  text: string;
  /** The ranker's estimate, from 0 to 1, that this is the fix if one of its candidates is. */
  score: number;
  origin: Origin;
}

export interface SuggestionRequest {
  /** A whole Java file. */
  source: string;
  /** From 1. */
  line: number;
  /** 5 unless given, and at most 1,000. */
  top?: number;
}
