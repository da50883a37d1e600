// What the tokens of one line show of its syntax. A line need not be a whole statement, and that of a mined fix
// or a candidate comes without a file, so no parser can tell.
import type { TokenSpan } from '../structure/model';
import { isName, looksLikeType, tokenKindOf } from '../token-kinds';

export interface Expression extends TokenSpan {
  /** A name or a literal with its calls, fields and indexes, which needs no brackets as an operand. */
  isPrimary: boolean;
  /** All of an argument, a condition, or what is assigned or returned. */
  isWhole: boolean;
}

export interface Call {
  /** Where its opening bracket stands. */
  open: number;
  /** Undefined if it closes on a later line. */
  close?: number;
  arguments: TokenSpan[];
}

const DEPTH = new Map(
  Object.entries({ '(': 1, ')': -1, '[': 2 ** 8, ']': -(2 ** 8), '{': 2 ** 16, '}': -(2 ** 16) }),
);
const OPENS_WHOLE = /^(?:[(,[?:;]|[-+*/|&^%]?=|&&|\|\||->|return|throw|assert)$/;
const CLOSES_WHOLE = /^(?:[),\]?:;{}]|&&|\|\|)$/;
const VALUE_WORDS = /^(?:this|super|null|true|false)$/;
const HAS_HEADER = /^(?:if|while|for|switch|catch|synchronized|try)$/;
export const PRIMITIVE = /^(?:boolean|byte|char|short|int|long|float|double)$/;

/** Zero where each kind of bracket closes as often as it opens. */
export function balanceOf(tokens: string[], from = 0, to = tokens.length): number {
  let balance = 0;
  for (let at = from; at < to; at++) balance += DEPTH.get(tokens[at]) ?? 0;
  return balance;
}

export const depthChangeOf = (token: string): number => Math.sign(DEPTH.get(token) ?? 0);

/** The token after the one at `at`, and after all that it opens. Beyond the end if that does not close. */
function after(tokens: string[], at: number): number {
  let depth = 0;
  do depth += depthChangeOf(tokens[at++]);
  while (depth > 0 && at <= tokens.length);
  return at;
}

function afterTypeArguments(tokens: string[], from: number): number {
  if (tokens[from] !== '<' || !/^[A-Z]/.test(tokens[from - 1] ?? '')) return from;
  for (let at = from, depth = 0; /^(?:[\w$]+|[<?,.[\]]|>+)$/.test(tokens[at] ?? ''); at++) {
    depth += tokens[at] === '<' ? 1 : tokens[at][0] === '>' ? -tokens[at].length : 0;
    if (depth <= 0) return at + 1;
  }
  return from;
}

/** Where each of the primaries that start at `from` ends. */
function primaryEnds(tokens: string[], from: number): number[] {
  const [first, before] = [tokens[from], tokens[from - 1] ?? ''];
  const isValue = /^(?:identifier|string|number)$/.test(tokenKindOf(first)) || VALUE_WORDS.test(first);
  const isGroup =
    first === '(' && !isName(before) && !HAS_HEADER.test(before) && !/^(?:>+|this|super)$/.test(before);
  const isDeclared = isName(before) || PRIMITIVE.test(before);
  if (/^(?:\.|::|@|new)$/.test(before) || isDeclared || !(isValue || isGroup || first === 'new')) return [];
  const ends: number[] = [];
  let at = afterTypeArguments(tokens, first === 'new' ? from + 2 : after(tokens, from));
  while (at <= tokens.length) {
    const isType = (isName(tokens[at - 1]) && looksLikeType(tokens[at - 1])) || tokens[at - 1][0] === '>';
    if (tokens[at] !== '(' && !isType && !isName(tokens[at])) ends.push(at);
    if (tokens[at] === '.' && at + 1 < tokens.length) at = afterTypeArguments(tokens, at + 2);
    else if (tokens[at] === '[' || tokens[at] === '(') at = after(tokens, at);
    else break;
  }
  return ends;
}

function wholeEnd(tokens: string[], from: number): number {
  let at = from;
  while (at < tokens.length && !CLOSES_WHOLE.test(tokens[at]))
    at = Math.max(after(tokens, at), afterTypeArguments(tokens, at));
  return at;
}

export function expressionsOf(tokens: string[], before = ';'): Expression[] {
  return tokens.flatMap((_, from) => {
    const ends = primaryEnds(tokens, from);
    const opener = tokens[from - 1] ?? before;
    const isStatement = opener === ';' && from === 0;
    const end = OPENS_WHOLE.test(opener) && !isStatement ? wholeEnd(tokens, from) : from;
    const found = ends.map((to) => ({ from, to, isPrimary: true, isWhole: to === end }));
    const isCompound = end > from + 1 && end <= tokens.length && !ends.includes(end);
    return isCompound ? [...found, { from, to: end, isPrimary: false, isWhole: true }] : found;
  });
}

export function callAt(tokens: string[], open: number): Call {
  const call: Call = { open, arguments: [] };
  for (let [from, at] = [open + 1, open + 1]; at < tokens.length;) {
    const isEnd = depthChangeOf(tokens[at]) < 0;
    if (isEnd || tokens[at] === ',') {
      if (at > from) call.arguments.push({ from, to: at });
      if (isEnd) return { ...call, close: at };
      from = at + 1;
    }
    at = Math.max(after(tokens, at), afterTypeArguments(tokens, at));
  }
  return call;
}

const opensCall = (tokens: string[], at: number): boolean =>
  tokens[at] === '(' && (isName(tokens[at - 1]) || /^(?:>+|this|super)$/.test(tokens[at - 1] ?? ''));

export const callsOf = (tokens: string[]): Call[] =>
  tokens.flatMap((_, at) => (opensCall(tokens, at) ? [callAt(tokens, at)] : []));

export function isCondition(tokens: string[], { from, to, isWhole }: Expression): boolean {
  const isTested = tokens[from - 1] === '(' && /^(?:if|while)$/.test(tokens[from - 2] ?? '');
  const isJoined =
    /^(?:&&|\|\||assert)$/.test(tokens[from - 1] ?? '') || /^(?:&&|\|\||\?)$/.test(tokens[to] ?? '');
  const compares = tokens.slice(from, to).some((text) => /^(?:[=!<>]=|[<>]|instanceof)$/.test(text));
  return isWhole && (isTested || isJoined || (compares && tokens[from] !== 'new'));
}
