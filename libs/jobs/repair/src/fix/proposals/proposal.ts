import type { Edit } from '@faultline/findings';
import type { CodeUnit } from '@faultline/java';

/** A Java file of the project, parsed. */
export interface ParsedFile {
  path: string;
  unit: CodeUnit;
  lines: string[];
}

/** What the failing tests say that they wanted. */
export interface Clues {
  /** Simple names of the exceptions that were expected, and of those that were thrown. */
  expectedExceptions: string[];
  thrownExceptions: string[];
  /** As Java literals: `3`, `"a"`, `true`, `null`. */
  expectedValues: string[];
  actualValues: string[];
}

/** A suspect line, with what a fix can be made of. */
export interface FixPlace {
  file: ParsedFile;
  line: number;
  clues: Clues;
  /** The other main files that the failing tests ran, the most suspect first. */
  others: ParsedFile[];
}

/** A guess at a fix, in one file. It parses, but may not compile. */
export interface Proposal {
  edits: Edit[];
  /** Where it came from, in a few words for the user: `inserted guard`. */
  origin: string;
  /** From 0 to 1: how often such a proposal is the real fix, if its line is the faulty one. */
  chance: number;
  /** Whether it takes behaviour away, as deleting a statement does. Such patches pass weak tests easily. */
  deletes?: boolean;
}
