import { InputError } from '@faultline/errors';
import { JavaParser, splitLines } from '@faultline/java';

/** One line, the lines up to `endLine`, or every function of a name. Lines count from 1. */
export type Suspects = { line: number; endLine?: number } | { function: string };

export interface SuspectLine {
  line: number;
  score: number;
}

const MAX_NAMES_LISTED = 12;

async function linesOfFunction(source: string, wanted: string): Promise<number[]> {
  const { functions } = (await JavaParser.load()).parseFile(source);
  const found = functions.flatMap(({ name, lines }) =>
    lines.filter(({ functionName }) => name === wanted || functionName === wanted),
  );
  if (found.length > 0) return found.map(({ number }) => number);
  const names = [...new Set(functions.map(({ name }) => name))];
  const listed = names.slice(0, MAX_NAMES_LISTED).join(', ') + (names.length > MAX_NAMES_LISTED ? ', …' : '');
  throw new InputError(`no function with code is called ${wanted} (found: ${listed || 'none'})`);
}

function linesOfRange(source: string, from: number, to: number): number[] {
  if (![from, to].every((line) => Number.isInteger(line) && line >= 1))
    throw new InputError('lines are whole numbers from 1');
  if (to < from) throw new InputError(`the range ${from}-${to} ends before it starts`);
  const last = splitLines(source.replace(/(\r\n|\r|\n)$/, '')).length;
  if (to > last) throw new InputError(`there is no line ${to}: the file ends on line ${last}`);
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

/** The most suspect first. `scoreLines` is called only if there is a choice. Errors do not name the file. */
export async function suspectLinesOf(
  source: string,
  suspects: Suspects,
  scoreLines: () => Promise<SuspectLine[]>,
): Promise<SuspectLine[]> {
  const lines =
    'function' in suspects
      ? await linesOfFunction(source, suspects.function)
      : linesOfRange(source, suspects.line, suspects.endLine ?? suspects.line);
  if (lines.length === 1) return [{ line: lines[0], score: 1 }];
  const wanted = new Set(lines);
  const scored = (await scoreLines()).filter(({ line }) => wanted.has(line));
  if (scored.length === 0)
    throw new InputError(`lines ${lines[0]} to ${lines.at(-1)} hold no code inside a function`);
  return scored.sort((a, b) => b.score - a.score);
}
