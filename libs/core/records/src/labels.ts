import { InputError } from '@faultline/errors';
import { type CodeUnit, type JavaParser, splitLines } from '@faultline/java';
import type { DataRecord, SourceFile } from '@faultline/proto';
import { scoredLinesOf } from './parse-record';

function fileProblem({
  source,
  buggyLines,
  fixedLines,
  scoredLines,
  missingBefore,
}: SourceFile): string | undefined {
  const lineCount = splitLines(source).length;
  const lists = {
    buggy_lines: buggyLines,
    scored_lines: scoredLines.flatMap(({ lines }) => lines),
    missing_before: missingBefore,
  };
  for (const [field, lines] of Object.entries(lists)) {
    const outside = lines.find((line) => line < 1 || line > lineCount);
    if (outside !== undefined)
      return `${field} names line ${outside}, but the source has lines 1 to ${lineCount}`;
  }
  if (fixedLines.length > 0 && fixedLines.length !== buggyLines.length) {
    return `fixed_lines has ${fixedLines.length} entries, but buggy_lines has ${buggyLines.length}`;
  }
  return undefined;
}

export function labelProblemOf({ row, file }: DataRecord): string | undefined {
  if (file) return fileProblem(file);
  if (!row) return 'the record holds neither a row nor a file';
  if (![row.instance, row.contextBefore, row.contextAfter].some((text) => /\S/.test(text)))
    return 'the row holds no code';
  if (row.isBuggy === undefined) return 'is_buggy is missing';
  return row.isBuggy > 1 ? `is_buggy must be 0 or 1, not ${row.isBuggy}` : undefined;
}

/** Throws unless the record can be trained on or evaluated. */
export function checkLabelled(record: DataRecord): void {
  const problem = labelProblemOf(record);
  if (problem) throw new InputError(`${record.origin}: ${problem}`);
}

/** For each line of a file, 1 if buggy, 0 if clean, and -1 if `scored_lines` leaves it out. */
export function labelsOf(
  { buggyLines, scoredLines, missingBefore }: SourceFile,
  withMissing = false,
): (line: number) => number {
  const buggy = new Set(withMissing ? [...buggyLines, ...missingBefore] : buggyLines);
  const counted = scoredLines.length > 0 ? new Set(scoredLines.flatMap(({ lines }) => lines)) : undefined;
  return (line) => (counted && !counted.has(line) ? -1 : Number(buggy.has(line)));
}

export interface LabelCounts {
  labelledLines: number;
  buggyLines: number;
  /** Buggy lines that no model is asked about: outside functions, or holding no code. */
  unscoredBuggyLines: number;
}

/** `unit` spares the parsing, for a caller that has done it. */
export function countLabels({ row, file }: DataRecord, parser: JavaParser, unit?: CodeUnit): LabelCounts {
  if (!file) return { labelledLines: 1, buggyLines: row?.isBuggy ?? 0, unscoredBuggyLines: 0 };
  const given = file.scoredLines.flatMap(({ lines }) => lines);
  const scored = new Set(
    given.length > 0 ? given : scoredLinesOf(unit ?? parser.parseFile(file.source)).flat(),
  );
  const buggy = [...new Set(file.buggyLines)];
  const buggyLines = buggy.filter((line) => scored.has(line)).length;
  return { labelledLines: scored.size, buggyLines, unscoredBuggyLines: buggy.length - buggyLines };
}

/** The source after those of its fixes that replaced a wanted line with exactly one other. */
export function applyFixes(
  file: SourceFile,
  isWanted: (line: number) => boolean,
): { source: string; fixes: [line: number, text: string][] } {
  const text = splitLines(file.source);
  const fixes = file.fixedLines
    .map((fixed, index): [number, string] => [file.buggyLines[index], fixed.replace(/[\r\n]+$/, '')])
    .filter(([line, fixed]) => isWanted(line) && fixed.trim() !== '' && !/[\r\n]/.test(fixed));
  for (const [line, fixed] of fixes) text[line - 1] = fixed;
  return { source: text.join('\n'), fixes };
}
