export interface LocatedLine {
  /** From the current folder, with forward slashes. */
  path: string;
  line: number;
  /** The function around it, or the field that it initialises. */
  function: string;
  /** Trimmed. */
  text: string;
  /** Its share, from 0 to 1, of the suspicion that all ranked lines carry. */
  suspicion: number;
  reasons: string[];
}

export interface LocatedFunction {
  path: string;
  function: string;
  line: number;
  end_line: number;
  suspicion: number;
  reasons: string[];
  /** Its best lines, best first. */
  lines: LocatedLine[];
}

export interface FailedTest {
  /** `org.example.CartTest#total`, as `--test` takes it. */
  test: string;
  /** Tells apart the invocations of a parameterised test. */
  name: string;
  /** The exception's type and message. */
  message: string;
  trace: string;
}

export interface LocateSummary {
  /** What the ranking rests on. */
  evidence: 'coverage' | 'coverage under the build' | 'trace';
  failing: number;
  passing: number;
  /** How many were ranked. */
  lines: number;
  functions: number;
}

/** What `locate --format json` prints. */
export interface LocateResult {
  /** Best first. */
  findings: LocatedLine[];
  functions: LocatedFunction[];
  failed: FailedTest[];
  /** Tests that failed, passed on a second run, and were left out. */
  flaky: string[];
  warnings: string[];
  summary: LocateSummary;
}

/** With every ranked line and function. */
export interface LocateReport extends LocateResult {
  /** The lines of each file that has a ranked line. */
  sources: Map<string, string[]>;
}
