import type { Edit } from './edit';

export interface FileChange {
  /** Where the file was read. */
  path: string;
  /** The file as it was read. The change applies to nothing else. */
  before: Uint8Array;
  after: Uint8Array;
  /** In the order of the file, each with the lines that it takes out. */
  edits: (Edit & { removed: string[] })[];
}

/** Changes to any number of files, each named once. It is plain data, so it can pass between threads. */
export type Patch = FileChange[];

/** One way to mend what was found. */
export interface Fix {
  title: string;
  patch: Patch;
}
