import type { Draft } from './spot';
import type { Subject } from './subjects';

/** A condition that a fix may test. */
export interface Check {
  /** True where the statement should not run, and its opposite. */
  fails: string;
  holds: string;
  traits: Draft['traits'];
  subject?: Subject;
  /** For a message: `must not be null`. */
  demand?: string;
}
