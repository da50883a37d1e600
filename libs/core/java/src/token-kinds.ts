import { lex, type Token } from './lexer';

const MAX_REMEMBERED = 50_000;
const kinds = new Map<string, Token['kind']>();

export function tokenKindOf(text: string): Token['kind'] {
  let kind = kinds.get(text);
  if (kind) return kind;
  if (kinds.size > MAX_REMEMBERED) kinds.clear();
  kind = lex(text)[0]?.kind ?? 'other';
  kinds.set(text, kind);
  return kind;
}

export const isName = (text = ''): boolean => tokenKindOf(text) === 'identifier';

/** By convention: `List` and `T` are types, and `MAX` is not. */
export const looksLikeType = (text: string): boolean => /^[A-Z](?:$|.*[a-z])/.test(text);
