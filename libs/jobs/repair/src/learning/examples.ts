import { lex, splitLines } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';
import type { LineFix } from '../edits/mine-rules';

/** With fewer, no edit could be told to be general, so each fix counts as a project of its own. */
const MIN_PROJECTS = 5;
const PROJECTS_OF_COMMON_TOKEN = 6;

export interface Example extends LineFix {
  line: number;
  /** As bytes, which take half the memory, and none of the heap. */
  source: Buffer;
}

/** Copied, or each token would keep its whole file in memory. */
const textsOf = (line: string): string[] => lex(Buffer.from(line).toString()).map(({ text }) => text);

/** The records in which one line was replaced by another, and how many there were in all. */
export async function examplesOf(
  records: AsyncIterable<DataRecord>,
): Promise<{ examples: Example[]; records: number }> {
  const examples: Example[] = [];
  let count = 0;
  for await (const { file } of records) {
    count++;
    if (file?.buggyLines.length !== 1 || !file.fixedLines[0]) continue;
    const [line] = file.buggyLines;
    const [buggy, fixed] = [splitLines(file.source)[line - 1] ?? '', file.fixedLines[0]].map(textsOf);
    if (buggy.length > 0 && fixed.length > 0 && buggy.join(' ') !== fixed.join(' '))
      examples.push({ project: file.project, buggy, fixed, line, source: Buffer.from(file.source) });
  }
  if (new Set(examples.map(({ project }) => project)).size < MIN_PROJECTS)
    examples.forEach((example, index) => (example.project = String(index)));
  return { examples, records: count };
}

/** The tokens that occur in the fixes of many projects. */
export function commonTokensOf(fixes: LineFix[]): string[] {
  const projects = new Map<string, Set<string>>();
  for (const { project, buggy, fixed } of fixes)
    for (const text of [...buggy, ...fixed])
      projects.set(text, (projects.get(text) ?? new Set<string>()).add(project));
  return [...projects].filter(([, { size }]) => size >= PROJECTS_OF_COMMON_TOKEN).map(([text]) => text);
}
