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

/** The tokens of a method or constructor, and the index of the parenthesis that opens its parameters. */
function headerOf(text: string): { tokens: Token[]; open: number; name: string } {
  const tokens = lex(text);
  const isAnnotation = (name: number): boolean =>
    tokens[name - 1]?.text === '.' ? isAnnotation(name - 2) : tokens[name - 1]?.text === '@';
  const open = tokens.findIndex((token, index) => token.text === '(' && !isAnnotation(index - 1));
  return { tokens, open, name: tokens[open - 1]?.text ?? '' };
}

export function textOf(source: string, { start, end }: Member, change: Splice[] = []): string {
  return spliced(source, change, start, end);
}

export const nameOf = (text: string): string => headerOf(text).name;

/** Whether the member's body may call a method of this name. */
export function mentions(source: string, { bodyStart, end }: Member, name: string): boolean {
  return source.slice(bodyStart, end).includes(name);
}

/** The file with a change in one member, and the methods that it cannot affect emptied. Lines keep their numbers. */
export function draftOf(source: string, members: Member[], changed: Member, change: Splice): string {
  const versions = change.from > changed.bodyStart ? [] : [[], [change]];
  const names = versions.map((version) => nameOf(textOf(source, changed, version)));
  const splices = members.flatMap((member) => {
    if (member === changed) return [change];
    return names.some((name) => mentions(source, member, name)) ? [] : emptied(source, member);
  });
  return spliced(source, splices);
}

/** The text of a method or constructor, under a signature of its own. */
export function copyOf(text: string, kind: Member['kind'], index: number): string {
  const { tokens, open } = headerOf(text);
  const insertAfter = (token: Token, inserted: string): string =>
    text.slice(0, endOf(token)) + inserted + text.slice(endOf(token));
  if (kind === 'method') return insertAfter(tokens[open - 1], MARK + index);
  // No real call passes these, so the copy makes none ambiguous.
  const parameters = `${MARK}${index} mark$, boolean flag$, char letter$`;
  return insertAfter(tokens[open], tokens[open + 1].text === ')' ? parameters : `${parameters}, `);
}

/** The text of a method or constructor alone in a class, which is enough to parse it. */
export function aloneOf(text: string, kind: Member['kind']): string {
  return `class ${kind === 'constructor' ? nameOf(text) : 'A'} {${text}\n}`;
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
