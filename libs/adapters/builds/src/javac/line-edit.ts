/** A new text for one line. */
export interface LineEdit {
  /** From 1. */
  line: number;
  /** Without a line end. */
  text: string;
}
