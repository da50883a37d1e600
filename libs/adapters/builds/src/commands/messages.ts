export interface RunRequest {
  /** For the shell, unless there are `args`. */
  command: string;
  args?: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  timeoutMs: number;
  /** Of the output's end. */
  keptCharacters: number;
  /** Lets a daemon that it starts live as long as the watchdog, unless it runs out of time. */
  sparesDaemons?: boolean;
}

export interface CheckOutcome {
  verdict: 'passed' | 'failed' | 'timed out';
  /** Null if a signal ended it. */
  exitCode: number | null;
  seconds: number;
  /** The end of what it wrote to stdout and stderr. */
  output: string;
}

/** The watchdog names its folder once, under this id. Requests count on from it, and may overlap. */
export const GREETING_ID = 0;

export type Numbered<Body> = { id: number; body: Body };

export type WatchdogReply = { scratch: string } | CheckOutcome | { problem: string };
