import type { Node } from 'web-tree-sitter';
import { type CodeFunction, groupLines } from './code-unit';
import { tokenIndexAt } from './layout';
import type { Token } from './lexer';

const NAMED_FUNCTIONS = ['method_declaration', 'constructor_declaration', 'compact_constructor_declaration'];
const UNNAMED_FUNCTIONS: Record<string, string> = {
  static_initializer: '<static initializer>',
  lambda_expression: '<lambda>',
  switch_expression: '<field initializer>',
  block: '<initializer>',
};
const FUNCTION_TYPES = [...NAMED_FUNCTIONS, ...Object.keys(UNNAMED_FUNCTIONS)];
const LOOSE_STATEMENT = /_statement$|^local_variable_declaration$|^switch_expression$|^block$/;

/** Token indexes. */
interface Span {
  name: string;
  from: number;
  bodyFrom: number;
  to: number;
}

function bodyOf(node: Node): Node | null {
  if (node.type === 'static_initializer') return node.lastNamedChild;
  return node.type === 'block' || node.type === 'switch_expression' ? node : node.childForFieldName('body');
}

/** Statements outside any class, as in a snippet. Neighbours make one function. */
function looseStatements(root: Node, starts: number[]): Span[] {
  const spans: Span[] = [];
  for (const node of root.namedChildren) {
    if (!LOOSE_STATEMENT.test(node.type)) continue;
    const [from, to] = [tokenIndexAt(starts, node.startIndex), tokenIndexAt(starts, node.endIndex)];
    const previous = spans.at(-1);
    if (previous?.to === from) previous.to = to;
    else spans.push({ name: '<top level>', from, bodyFrom: from, to });
  }
  return spans;
}

/** Where the parser gave up, `name(…) {` up to its closing brace, or the end, still marks a function. */
function guessedFunctions(tokens: Token[]): Span[] {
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
    spans.push({ name: tokens[nameAt].text, from: nameAt, bodyFrom, to: index + 1 });
  }
  return spans;
}

function parsedFunctions(root: Node, starts: number[]): Span[] {
  const spans: Span[] = [];
  let covered = 0;
  for (const node of root.descendantsOfType(FUNCTION_TYPES)) {
    const isNested = node.startIndex < covered;
    if (isNested && !NAMED_FUNCTIONS.includes(node.type)) continue;
    const body = bodyOf(node);
    if (!body) continue;
    covered = Math.max(covered, node.endIndex);
    spans.push({
      name: UNNAMED_FUNCTIONS[node.type] ?? node.childForFieldName('name')?.text ?? '',
      from: tokenIndexAt(starts, node.startIndex),
      bodyFrom: tokenIndexAt(starts, body.startIndex),
      to: tokenIndexAt(starts, node.endIndex),
    });
  }
  return spans;
}

/** `root` is null when the file could not be parsed at all. `starts` are the tokens' offsets in what was parsed. */
export function findFunctions(root: Node | null, tokens: Token[], starts: number[]): CodeFunction[] {
  const spans = [
    ...(root ? [...looseStatements(root, starts), ...parsedFunctions(root, starts)] : []),
    ...(root?.hasError === false ? [] : guessedFunctions(tokens)),
  ].sort((a, b) => a.from - b.from);

  const outermost: (Span & { nested: Span[] })[] = [];
  for (const span of spans) {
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
      let first = 0;
      for (const inner of nested) {
        while (first < lines.length && lines[first].to <= inner.from) first++;
        for (let at = first; at < lines.length && lines[at].from < inner.to; at++)
          lines[at].functionName = inner.name;
      }
      return { name, lines };
    })
    .filter(({ lines }) => lines.some((line) => line.scored));
}
