import { type Checker, type CheckOutcome, excerptOf, type LineEdit } from '@faultline/builds';
import { InputError } from '@faultline/errors';
import { type EditableFile, replacingLine } from '@faultline/findings';
import type { CheckSummary } from '@faultline/reports';

export interface CheckLimits {
  /** Seconds for each run of the command: 60 unless given. */
  timeout?: number;
  /** Seconds for all of them: 600 unless given. */
  maxTime?: number;
  /** How many candidates to run it on: 300 unless given. */
  tries?: number;
}

export interface CheckProgress {
  tried: number;
  /** The most that will be. */
  tries: number;
  passed: number;
}

interface Listeners {
  onProgress?: (progress: CheckProgress) => void;
  onNote?: (message: string) => void;
  onWarning?: (message: string) => void;
}

export const DEFAULT_LIMITS = { timeout: 60, maxTime: 600, tries: 300 };
/** Many candidates loop for ever, so a try first gets only a few times what the longest run so far took. */
const PATIENCE = { factor: 5, minSeconds: 5 };
/** The shell's codes for a command that it cannot find, or cannot execute. */
const CANNOT_START = [126, 127];

/** One search for candidates that make a failing command pass, within its limits. */
export class CheckRun {
  readonly summary: CheckSummary = { tried: 0, timed_out: 0, stopped_by: 'top' };
  private readonly timeout: number;
  private readonly tries: number;
  private readonly deadline: number;
  /** Of the runs that ended by themselves. */
  private longestSeconds?: number;
  private passed = 0;
  /** What the unchanged code printed, for as long as every candidate prints the same. */
  private onlyOutput = '';

  constructor(
    private readonly checker: Pick<Checker, 'run'>,
    private readonly file: EditableFile,
    private readonly options: CheckLimits & Listeners,
  ) {
    this.timeout = options.timeout ?? DEFAULT_LIMITS.timeout;
    this.tries = options.tries ?? DEFAULT_LIMITS.tries;
    this.deadline = performance.now() + 1000 * (options.maxTime ?? DEFAULT_LIMITS.maxTime);
  }

  get isOutOfTime(): boolean {
    return performance.now() >= this.deadline;
  }

  private get firstTimeout(): number {
    if (this.options.timeout !== undefined || this.longestSeconds === undefined) return this.timeout;
    return Math.min(this.timeout, Math.max(PATIENCE.minSeconds, PATIENCE.factor * this.longestSeconds));
  }

  /** Throws unless the command starts, and then fails, on the file as it is. */
  async confirmFailure(): Promise<void> {
    const { onNote, onWarning } = this.options;
    const outcome = await this.run(this.file.bytes, this.timeout);
    const { verdict, exitCode, seconds } = outcome;
    if (verdict === 'passed')
      throw new InputError(
        'the command passes already, so it cannot tell a fix: give one that fails because of the bug',
      );
    if (verdict === 'timed out')
      return onWarning?.(
        `the command did not end in ${Math.round(seconds)} s on the unchanged code, which counts as failing. Raise --timeout if it is only slow, and lower it if the bug is an endless loop`,
      );
    if (exitCode !== null && CANNOT_START.includes(exitCode))
      throw new InputError(`the command cannot start (exit ${exitCode})${excerptOf(outcome.output)}`);
    onNote?.(
      `As things stand the command fails (${exitCode === null ? 'killed' : `exit ${exitCode}`}, ${seconds.toFixed(1)} s)${excerptOf(outcome.output)}`,
    );
    this.onlyOutput = outcome.output;
  }

  async *passing<Edit extends LineEdit>(candidates: AsyncIterable<Edit>): AsyncGenerator<Edit> {
    const slow: Edit[] = [];
    for await (const candidate of candidates) {
      if (this.isOutOfTime) break;
      const seconds = this.firstTimeout;
      const verdict = await this.judge(candidate, seconds);
      this.summary.tried++;
      if (verdict === 'timed out') this.summary.timed_out++;
      if (verdict === 'timed out' && seconds < this.timeout) slow.push(candidate);
      this.options.onProgress?.({ tried: this.summary.tried, tries: this.tries, passed: this.passed });
      if (verdict === 'passed') yield candidate;
      if (this.summary.tried === this.tries) break;
    }
    if (this.passed === 0) yield* this.withFullTime(slow);
    const hasTries = this.summary.tried < this.tries;
    this.summary.stopped_by = this.isOutOfTime ? 'time' : hasTries ? 'no more candidates' : 'tries';
    if (this.onlyOutput.trim() && this.summary.tried > 1)
      this.options.onWarning?.(
        `the command printed the same for every candidate as for the unchanged code: does it build ${this.file.path}, and reach that place?`,
      );
  }

  /** Tests that pass can take far longer than tests that stop at the first failure. */
  private async *withFullTime<Edit extends LineEdit>(slow: Edit[]): AsyncGenerator<Edit> {
    if (slow.length > 0 && !this.isOutOfTime)
      this.options.onNote?.(`None has passed. Trying the slow ones again, with ${this.timeout} s each.`);
    for (const candidate of slow) {
      if (this.isOutOfTime) return;
      const verdict = await this.judge(candidate, this.timeout);
      if (verdict !== 'timed out') this.summary.timed_out--;
      if (verdict === 'passed') yield candidate;
    }
  }

  private async judge(candidate: LineEdit, seconds: number): Promise<CheckOutcome['verdict']> {
    const { verdict, output } = await this.run(
      Buffer.from(this.file.change(replacingLine(candidate)).after),
      seconds,
    );
    if (verdict === 'passed') this.passed++;
    if (verdict !== 'failed' || output !== this.onlyOutput) this.onlyOutput = '';
    return verdict;
  }

  private async run(content: Buffer, seconds: number): Promise<CheckOutcome> {
    // A timer can fire a little early, and must not leave a sliver of time for another try.
    const leftMs = Math.max(0, this.deadline - performance.now()) + 10;
    const outcome = await this.checker.run(content, Math.min(1000 * seconds, leftMs));
    if (outcome.verdict !== 'timed out')
      this.longestSeconds = Math.max(this.longestSeconds ?? 0, outcome.seconds);
    return outcome;
  }
}
