// Turns changes of statements and tokens into edits of whole lines.
import type { Edit } from '@faultline/findings';
import { endOf, type Statement, type TokenSpan } from '@faultline/java';
import { habitsOf, indented } from './habits';
import type { Source } from './source';

function marginsOf({ unit: { text, tokens } }: Source, { from, to }: TokenSpan): [string, string] {
  const [start, end] = [tokens[from].start, endOf(tokens[to - 1])];
  const lineEnd = text.indexOf('\n', end);
  return [
    text.slice(text.lastIndexOf('\n', start) + 1, start),
    text.slice(end, lineEnd < 0 ? undefined : lineEnd),
  ];
}

const isBlankOrComment = (text: string): boolean => /^\s*(?:$|\/\/)/.test(text);

export function replacing(source: Source, span: TokenSpan, text: string): Edit {
  const [left, right] = marginsOf(source, span);
  const isGone = !text && !left.trim() && isBlankOrComment(right);
  const insert = isGone ? [] : (left + text + right).split('\n');
  let { line } = source.unit.tokens[span.from];
  let remove = source.written(span).split('\n').length;
  const isSame = (text: string | undefined, at: number): boolean =>
    remove > 0 && text === source.lines[at - 1];
  for (; isSame(insert[0], line); line++, remove--) insert.shift();
  for (; isSame(insert.at(-1), line + remove - 1); remove--) insert.pop();
  return { line, remove, insert };
}

/** The lines of some statements, without the indentation of the first. */
export function linesOf(source: Source, span: TokenSpan): string[] {
  const indent = source.indentOf(source.unit.tokens[span.from].line);
  const lines = source.written(span).split('\n');
  return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
}

/** Puts lines that are not yet indented in place of some statements. */
export function replacingLines(source: Source, span: TokenSpan, lines: string[]): Edit {
  const indent = source.indentOf(source.unit.tokens[span.from].line);
  return replacing(source, span, indented(lines, indent).join('\n').trimStart());
}

/** For the lone body of an `if` or a loop, which needs braces to become several statements. */
export function bracing(source: Source, statement: Statement, lines: string[]): Edit {
  const indent = source.indentOf((statement.parent ?? statement).firstLine);
  const { step, bracesOnOwnLine } = habitsOf(source);
  const before = { from: statement.from - 1, to: statement.from };
  const opening = source.written(before) + (bracesOnOwnLine ? `\n${indent}{` : ' {');
  const text = [opening, ...indented(lines, indent + step), `${indent}}`].join('\n');
  return replacing(source, { from: before.from, to: statement.to }, text);
}

export type Side = 'before' | 'after';

export function inserting(source: Source, side: Side, statement: Statement, lines: string[]): Edit {
  const [left, right] = marginsOf(source, statement);
  if (!statement.block || left.trim() || (side === 'after' && !isBlankOrComment(right))) {
    const own = linesOf(source, statement);
    const all = side === 'before' ? [...lines, ...own] : [...own, ...lines];
    return statement.block ? replacingLines(source, statement, all) : bracing(source, statement, all);
  }
  let line = side === 'before' ? statement.firstLine : statement.lastLine + 1;
  // A comment stays with the statement that it explains.
  while (side === 'before' && /^\s*\/\//.test(source.lines[line - 2])) line--;
  return { line, remove: 0, insert: indented(lines, left) };
}
