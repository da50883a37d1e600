import type { Statement, Structure, Token, TokenSpan } from '@faultline/java';

/** A line before another, in its function, on which that one depends. */
export interface Feed {
  line: number;
  /** 1 if it feeds the line itself, 2 if it feeds such a line, and so on. */
  distance: number;
  reason: string;
  span: TokenSpan;
}

const MAX_DISTANCE = 3;
const ASSIGNS = /^(?:[-+*/%&|^]?=|<<=|>>>?=|\+\+|--)$/;
const HAS_HEADER = ['if', 'while', 'for', 'for-each', 'switch', 'try', 'synchronized'];

/** Its own tokens, without the statements that it governs. */
function ownSpanOf(statement: Statement): TokenSpan {
  const { kind, from, to, children, condition } = statement;
  if (kind === 'do' && condition) return condition;
  const body = children.find(
    (child) => child.kind === 'block' || child.kind === 'case' || child.to === to || kind === 'if',
  );
  return { from, to: HAS_HEADER.includes(kind) && body ? body.from : to };
}

/** The tokens of the line, and of all the statement that it is a part of. */
export function spanAt(structure: Structure, line: number): TokenSpan {
  const statement = structure.statementAt({ line });
  const own =
    statement && statement.kind !== 'block' && statement.kind !== 'case' ? ownSpanOf(statement) : undefined;
  const from = structure.tokenAt({ line });
  const to = structure.tokens.findLastIndex((token) => token.line <= line) + 1;
  return { from: Math.min(from, own?.from ?? from), to: Math.max(to, own?.to ?? to) };
}

function isVariable(tokens: Token[], at: number): boolean {
  const isOfAnother = tokens[at - 1]?.text === '.' && tokens[at - 2]?.text !== 'this';
  return tokens[at].kind === 'identifier' && tokens[at + 1]?.text !== '(' && !isOfAnother;
}

export function variablesIn(tokens: Token[], { from, to }: TokenSpan): string[] {
  return tokens
    .slice(from, to)
    .flatMap(({ text }, index) => (isVariable(tokens, from + index) ? [text] : []));
}

/** What the token does to the variable that it names, if it may change it. */
function effectAt(structure: Structure, at: number): string | undefined {
  const { tokens } = structure;
  const [before, after] = [tokens[at - 1]?.text ?? '', tokens[at + 1]?.text ?? ''];
  if (ASSIGNS.test(after) || /^(?:\+\+|--)$/.test(before)) return 'sets';
  const statement = structure.statementAt({ token: at });
  if (statement?.kind === 'for-each' && after === ':') return 'sets';
  const startsIt = statement?.kind === 'expression' && statement.from === (before === '.' ? at - 2 : at);
  return startsIt && !/^\p{Lu}\p{Ll}/u.test(tokens[at].text) ? 'may change' : undefined;
}

/** By names alone: what sets the variables that a line uses, and the conditions that lead to it. */
export function feedsOf(structure: Structure, line: number): Feed[] {
  const { tokens } = structure;
  const start = structure.methodAt({ line })?.body?.from;
  if (start === undefined) return [];
  const feeds = new Map<number, Feed>();
  const add = (at: number, distance: number, reason: string): void => {
    const found = tokens[at].line;
    if (found !== line && !feeds.has(found))
      feeds.set(found, { line: found, distance, reason, span: spanAt(structure, found) });
  };
  function follow(user: number, span: TokenSpan, distance: number): void {
    const names = new Set(variablesIn(tokens, span));
    for (let at = span.from - 1; at > (start ?? 0); at--) {
      const { text } = tokens[at];
      const effect = names.has(text) && isVariable(tokens, at) && effectAt(structure, at);
      if (effect) add(at, distance, `${effect} ${text}, which line ${user} uses`);
      // An earlier variable of this name is another one.
      if (effect && structure.variables.some((variable) => variable.at === at)) names.delete(text);
    }
  }
  const own = spanAt(structure, line);
  follow(line, own, 1);
  let distance = 1;
  for (let outer = structure.statementAt({ line }); outer && outer.from >= start; outer = outer.parent)
    if (outer.condition && outer.condition.to <= own.from)
      add(outer.condition.from, distance++, `decides whether line ${line} runs`);
  for (let at = own.from; at < own.to; at++)
    if (!/^[{}();]$/.test(tokens[at].text)) add(at, 1, `in one statement with line ${line}`);
  // The loop reaches what it adds.
  for (const feed of feeds.values())
    if (feed.distance < MAX_DISTANCE) follow(feed.line, feed.span, feed.distance + 1);
  return [...feeds.values()];
}
