/** Takes `remove` lines out, from `line` on, and puts `insert` in their place. */
export interface Edit {
  /** From 1, in the file as it was. One past the last line appends. */
  line: number;
  remove: number;
  /** Whole lines, without line ends. */
  insert: string[];
}

export const replacingLine = ({ line, text }: { line: number; text: string }): Edit => ({
  line,
  remove: 1,
  insert: [text],
});

/** In the order of the file. Throws if one leaves the file, or two take out the same line. */
export function orderedEdits(edits: Edit[], lineCount: number): Edit[] {
  const ordered = edits.toSorted((a, b) => a.line - b.line || a.remove - b.remove);
  let firstFree = 1;
  for (const { line, remove, insert } of ordered) {
    if (!Number.isInteger(line) || !Number.isInteger(remove) || line < 1 || remove < 0)
      throw new RangeError(`an edit cannot take ${remove} lines from line ${line}`);
    if (line + remove > lineCount + 1) throw new RangeError(`the edit at line ${line} runs past the end`);
    if (line < firstFree) throw new RangeError(`two edits overlap at line ${line}`);
    if (insert.some((text) => /[\r\n]/.test(text)))
      throw new RangeError(`a new line at line ${line} holds a line end`);
    firstFree = line + remove;
  }
  return ordered;
}

/** The lines after the edits. */
export function editedLines(lines: string[], edits: Edit[]): string[] {
  const result = [...lines];
  for (const { line, remove, insert } of orderedEdits(edits, lines.length).reverse())
    result.splice(line - 1, remove, ...insert);
  return result;
}
