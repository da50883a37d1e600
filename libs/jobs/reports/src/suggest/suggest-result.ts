export const CAVEAT =
  'A suggestion is a guess, and passing tests does not prove it right. Read it before you keep it.';

export interface LineSuggestion {
  /** From 1. */
  line: number;
  /** The line as it is. */
  original: string;
  /** The whole new line, without a line end. */
  text: string;
  /** From 0 to 1, among the candidates for this line. */
  score: number;
  /** What proposed it, such as `pattern`. */
  origin: string;
}

export interface CompileSummary {
  judged: number;
  rejected: number;
  /** Of the unchanged file, and of the sources that it uses. */
  errors_before: number;
}

export interface CheckSummary {
  /** Candidates that the command ran on. */
  tried: number;
  timed_out: number;
  /** What ended the search. */
  stopped_by: 'top' | 'tries' | 'time' | 'no more candidates';
}

export interface SuggestResult {
  /** The language model. */
  model: string;
  /** Null for source that came as text. */
  path: string | null;
  /** Best first. With `compile` all of them compile, and with `check` all of them pass. */
  suggestions: LineSuggestion[];
  /** Null if javac was not asked. */
  compile: CompileSummary | null;
  check: CheckSummary | null;
  /** The number of the suggestion that was written, from 1. */
  applied: number | null;
  caveat: string;
}
