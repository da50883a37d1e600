import { type CodeFunction, groupLines } from './code-unit';
import { type Layout, tokenIndexAt } from './layout';
import type { Token } from './lexer';

const NAMED_FUNCTIONS = ['method_declaration', 'constructor_declaration', 'compact_constructor_declaration'];
const UNNAMED_FUNCTIONS: Record<string, string> = {
  static_initializer: '<static initializer>',
  lambda_expression: '<lambda>',
  switch_expression: '<field initializer>',
  block: '<initializer>',
};
export const FUNCTION_TYPES = [...NAMED_FUNCTIONS, ...Object.keys(UNNAMED_FUNCTIONS)];
export const LOOSE_STATEMENT = /_statement$|^local_variable_declaration$|^switch_expression$|^block$/;

/** Every scored line repeats its function's name. */
const MAX_NAME_LENGTH = 250;
const shortened = (name: string): string =>
  name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH).replace(/[\uD800-\uDBFF]$/, '')}…` : name;

/** Token indexes. */
export interface Span {
  name: string;
  from: number;
  bodyFrom: number;
  to: number;
}

/** A node of the syntax tree, by offsets in the text that was parsed. */
export interface Landmark {
  type: string;
  start: number;
  end: number;
  bodyStart?: number;
  name?: [start: number, end: number];
}

/** Statements outside any class, as in a snippet. Neighbours make one function. */
function looseStatements(statements: Landmark[], starts: number[]): Span[] {
  const spans: Span[] = [];
  for (const node of statements) {
    const [from, to] = [tokenIndexAt(starts, node.start), tokenIndexAt(starts, node.end)];
    const previous = spans.at(-1);
    if (previous?.to === from) previous.to = to;
    else spans.push({ name: '<top level>', from, bodyFrom: from, to });
  }
  return spans;
}

/** Where the parser gave up, `name(…) {` up to its closing brace, or the end, still marks a function. */
export function guessedFunctions(tokens: Token[]): Span[] {
  const spans: Span[] = [];
  const openParentheses: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (tokens[index].text === '(') openParentheses.push(index);
    if (tokens[index].text !== ')') continue;
    const nameAt = (openParentheses.pop() ?? 0) - 1;
    if (tokens[nameAt]?.kind !== 'identifier' || tokens[nameAt - 1]?.text === 'record') continue;
    let bodyFrom = index + 1;
    const inThrowsClause = (token?: Token): boolean =>
      token?.kind === 'identifier' || token?.text === ',' || token?.text === '.';
    if (tokens[bodyFrom]?.text === 'throws') while (inThrowsClause(tokens[++bodyFrom]));
    if (tokens[bodyFrom]?.text !== '{') continue;
    let depth = 1;
    for (index = bodyFrom; depth > 0 && index + 1 < tokens.length;) {
      const { text } = tokens[++index];
      depth += Number(text === '{') - Number(text === '}');
    }
    spans.push({ name: shortened(tokens[nameAt].text), from: nameAt, bodyFrom, to: index + 1 });
  }
  return spans;
}

export function parsedFunctions(functions: Landmark[], statements: Landmark[], layout: Layout): Span[] {
  const { starts } = layout;
  const spans = looseStatements(statements, starts);
  let covered = 0;
  for (const node of functions) {
    const isNested = node.start < covered;
    if (isNested && !NAMED_FUNCTIONS.includes(node.type)) continue;
    const bodyStart =
      node.type === 'block' || node.type === 'switch_expression' ? node.start : node.bodyStart;
    if (bodyStart === undefined) continue;
    covered = Math.max(covered, node.end);
    spans.push({
      name: UNNAMED_FUNCTIONS[node.type] ?? (node.name ? shortened(layout.originalOf(...node.name)) : ''),
      from: tokenIndexAt(starts, node.start),
      bodyFrom: tokenIndexAt(starts, bodyStart),
      to: tokenIndexAt(starts, node.end),
    });
  }
  return spans;
}

/** The outermost of the spans that have a line to score. */
export function functionsOf(spans: Span[], tokens: Token[]): CodeFunction[] {
  const outermost: (Span & { nested: Span[] })[] = [];
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    const outer = outermost.at(-1);
    if (!outer || span.from >= outer.to) outermost.push({ ...span, nested: [] });
    else {
      outer.to = Math.max(outer.to, span.to);
      if (!span.name.startsWith('<')) outer.nested.push(span);
    }
  }
  return outermost
    .map(({ name, from, bodyFrom, to, nested }) => {
      const lines = groupLines(tokens, from, to, bodyFrom, name);
      const open: Span[] = [];
      let next = 0;
      for (const line of lines) {
        while (next < nested.length && nested[next].from < line.to) open.push(nested[next++]);
        while (open.length > 0 && open[open.length - 1].to <= line.from) open.pop();
        line.functionName = open.at(-1)?.name ?? name;
      }
      return { name, lines };
    })
    .filter(({ lines }) => lines.some((line) => line.scored));
}
