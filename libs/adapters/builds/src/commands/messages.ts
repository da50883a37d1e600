export interface RunRequest {
  command: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  timeoutMs: number;
}

export interface CheckOutcome {
  verdict: 'passed' | 'failed' | 'timed out';
  /** Null if a signal ended it. */
  exitCode: number | null;
  seconds: number;
  /** The end of what it wrote to stdout and stderr. */
  output: string;
}

/** The watchdog names its folder once, and then answers each request. */
export type WatchdogReply = { scratch: string } | CheckOutcome | { problem: string };
