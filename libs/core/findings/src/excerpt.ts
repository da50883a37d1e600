import type { ExcerptLine, Mark, Range } from './diagnostic';

const MAX_LINES = 8;

/** The start of a range, with a line before and after it. Blank lines are left out. */
export function excerptAround(lines: string[], { line, endLine }: Range, marks?: Mark[]): ExcerptLine[] {
  const first = Math.max(1, line - 1);
  return lines
    .slice(first - 1, Math.min(endLine + 1, line + MAX_LINES - 1))
    .map((text, index): ExcerptLine => {
      const number = first + index;
      if (number < line || number > endLine) return { line: number, text, isContext: true };
      return { line: number, text, ...(number === line && marks && { marks }) };
    })
    .filter(({ text }) => text.trim());
}
