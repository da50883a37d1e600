export interface MarkedCode {
  /** The code without its marks. */
  source: string;
  lines: string[];
  /** Each mark's line, from 1, and a pattern for a message that holds its words. */
  expected: { line: number; says: RegExp }[];
}

const MARK = / *\/\/ finding: ?(.*)$/;

/** Reads Java in which each line that a rule must report ends in `// finding: words of its message`. */
export function markedCode(marked: string): MarkedCode {
  const given = marked.split('\n');
  const lines = given.map((line) => line.replace(MARK, ''));
  const expected = given.flatMap((text, index) => {
    const words = MARK.exec(text)?.[1];
    if (words === undefined) return [];
    return [{ line: index + 1, says: new RegExp(words.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')) }];
  });
  return { source: lines.join('\n'), lines, expected };
}
