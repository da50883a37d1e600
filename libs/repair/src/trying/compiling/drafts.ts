// The texts that javac is given in place of the whole file, so that it has less to do for each candidate.
import { endOf, lex, type Token } from '@faultline/java';
import type { Member } from './javac-process';

/** `text` takes the place of the offsets `from` up to `to`. */
export interface Splice {
  from: number;
  to: number;
  text: string;
}

export interface Batch {
  source: string;
  /** The offsets of each copy. */
  ranges: [from: number, to: number][];
}

const MARK = 'Candidate$';

/** So that errors which name a copy read the same for every copy. */
export const withoutMarks = (message: string): string => message.replace(/Candidate\$\d+/g, '');

/** The splices are in order, and do not overlap. */
export function spliced(source: string, splices: Splice[], from = 0, to = source.length): string {
  let [result, copied] = ['', from];
  for (const splice of splices) {
    result += source.slice(copied, splice.from) + splice.text;
    copied = splice.to;
  }
  return result + source.slice(copied, to);
}

/** A change in one body cannot break another method's. Constructors stay, because they share the final fields. */
function emptied(source: string, { kind, bodyStart, end }: Member): Splice[] {
  if (kind !== 'method') return [];
  const lineEnds = source.slice(bodyStart, end).replace(/[^\n]+/g, '');
  return [{ from: bodyStart, to: end, text: `{throw null;${lineEnds}}` }];
}

/** The file with a change in one member, and the other methods emptied. Lines keep their numbers. */
export function draftOf(source: string, members: Member[], changed: Member, change: Splice[]): string {
  return spliced(
    source,
    members.flatMap((member) => (member === changed ? change : emptied(source, member))),
  );
}

/** The tokens before the body, and the index of the parenthesis that opens the parameters. */
function headerOf(source: string, { start, bodyStart }: Member): { tokens: Token[]; open: number } {
  const tokens = lex(source.slice(start, bodyStart));
  const isAnnotation = (name: number): boolean =>
    tokens[name - 1]?.text === '.' ? isAnnotation(name - 2) : tokens[name - 1]?.text === '@';
  return { tokens, open: tokens.findIndex(({ text }, index) => text === '(' && !isAnnotation(index - 1)) };
}

/** What gives a copy of the member a signature of its own. */
function renaming(source: string, member: Member, mark: string): Splice[] {
  const { kind, start } = member;
  const { tokens, open } = headerOf(source, member);
  const insertAfter = (index: number, text: string): Splice => {
    const at = start + endOf(tokens[index]);
    return { from: at, to: at, text };
  };
  if (kind === 'method') return [insertAfter(open - 1, mark)];
  // No real call passes these, so the copy makes none ambiguous.
  const parameters = `${mark} mark$, boolean flag$, char letter$`;
  return [insertAfter(open, tokens[open + 1].text === ')' ? parameters : `${parameters}, `)];
}

/** A method or constructor with one change, under another signature. */
export function copyOf(source: string, member: Member, index: number, change: Splice[]): string {
  const splices = [...renaming(source, member, MARK + index), ...change];
  return spliced(source, splices, member.start, member.end);
}

/** A method or constructor with one change, alone in a class, which is enough to parse it. */
export function aloneOf(source: string, member: Member, change: Splice): string {
  const { tokens, open } = headerOf(source, member);
  const name = member.kind === 'constructor' ? tokens[open - 1].text : 'A';
  return `class ${name} {${spliced(source, [change], member.start, member.end)}\n}`;
}

/** The file with copies of one member after it. Reading a file's neighbours costs most, and is then done once for all. */
export function batchOf(source: string, members: Member[], copied: Member, copies: string[]): Batch {
  const emptying = members.flatMap((member) => emptied(source, member));
  const [before, after] = [
    emptying.filter(({ to }) => to <= copied.end),
    emptying.filter(({ to }) => to > copied.end),
  ];
  let text = spliced(source, before, 0, copied.end);
  const ranges = copies.map((copy): [number, number] => [text.length, (text += `\n${copy}`).length]);
  const marks = copies.map((_, index) => `\nclass ${MARK}${index} {}`);
  return { source: text + spliced(source, after, copied.end) + marks.join(''), ranges };
}
