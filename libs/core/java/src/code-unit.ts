import type { Token } from './lexer';

/** A line that holds tokens. */
export interface CodeLine {
  /** From 1. */
  number: number;
  /** Its tokens are `unit.tokens[from]` up to, and not including, `unit.tokens[to]`. */
  from: number;
  to: number;
  /** False for what a model reads but does not score: signatures, lone brackets, a row's context. */
  scored: boolean;
  /** The innermost named method around the line. */
  functionName: string;
}

/** An outermost function. Lambdas, local and anonymous classes are part of the function that holds them. */
export interface CodeFunction {
  name: string;
  lines: CodeLine[];
}

/** Everything that a score may depend on: one file, or the function of one row. */
export interface CodeUnit {
  text: string;
  tokens: Token[];
  comments: Token[];
  functions: CodeFunction[];
  /** For each token, its place in the syntax tree (`binary_expression.left`), and its parent's place. */
  roles: string[];
  parentRoles: string[];
  /** Why functions may be missing. */
  warnings: string[];
}

export function splitLines(text: string): string[] {
  return text.split(text.includes('\r') ? /\r\n|\r|\n/ : '\n');
}

const NO_CODE = new Set(['{', '}', '(', ')', '[', ']', ';', ',', 'else', 'try', 'finally', 'do']);

/** Groups the tokens `from`..`to` by line. A line is scored if it has code at or after token `bodyFrom`. */
export function groupLines(
  tokens: Token[],
  from: number,
  to: number,
  bodyFrom: number,
  name: string,
): CodeLine[] {
  const lines: CodeLine[] = [];
  let line: CodeLine | undefined;
  for (let index = from; index < to; index++) {
    const token = tokens[index];
    if (line?.number !== token.line) {
      line = { number: token.line, from: index, to: index, scored: false, functionName: name };
      lines.push(line);
    }
    line.to = index + 1;
    line.scored ||= index >= bodyFrom && !NO_CODE.has(token.text);
  }
  return lines;
}
