import type { TestRun } from '@faultline/builds';
import type { Patch } from '@faultline/findings';
import type { Effect } from '@faultline/locate';

export interface CompilerError {
  path: string;
  line: number;
  message: string;
}

export interface Passing {
  kind: 'passes';
  /** All that it was tried on, as `CLASS#METHOD`. */
  tests: string[];
  /** How many of them run the changed lines, each invocation counted. */
  covering: number;
  /** From 0 to 1: how much the lines and jumps that the passing tests run have changed, outside the changed lines. */
  disturbance: number;
  /** How many more conditions on the changed lines go only one way in all tests. A dead one is a deletion in disguise. */
  deadConditions: number;
}

export type Verdict =
  | { kind: 'does not compile'; errors: CompilerError[] }
  /** The failing tests are tried in turn, until one still fails. `effect` is on that one, and `mended` passed before it. */
  | { kind: 'still fails'; effect: Effect; mended: number; failure?: TestRun }
  | { kind: 'breaks others'; failures: TestRun[] }
  | Passing;

export type Confirmation = { isConfirmed: true; tests: string[] } | { isConfirmed: false; reason: string };

/** Tries patches on a located failure. It changes no file of the project. */
export interface Validator {
  /** How many calls of `tryAll` can work at once: one for each core. */
  readonly lanes: number;
  /**
   * A verdict for each patch, with its index, in any order. Patches of one method are compiled together, so give them
   * together. It ends early, and soon, when `until` aborts.
   */
  tryAll(
    lane: number,
    patches: Patch[],
    until: AbortSignal,
  ): AsyncIterable<[index: number, verdict: Verdict]>;
  /** Runs the real build on a copy of the project with the patch. */
  confirm(patch: Patch, passing: Passing): Promise<Confirmation>;
  close(): Promise<void>;
}
