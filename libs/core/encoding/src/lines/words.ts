import { abstractToken, type Token } from '@faultline/java';

const PART = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g;
/** A string's first words say enough about it. */
const MAX_CHARACTERS_READ = 60;

/** `parseHTTPHeader_2` has the parts `parse`, `http` and `header`. */
export function partsOf(text: string): string[] {
  return (text.slice(0, MAX_CHARACTERS_READ).match(PART) ?? []).map((part) => part.toLowerCase());
}

/** A text block's indentation and any string's choice of tabs or spaces must not change a score. */
export function plainText({ kind, text }: Token): string {
  return kind === 'string' ? text.replace(/\s+/g, ' ') : text;
}

function stringKind(text: string): string {
  if (text.startsWith("'")) return 'char';
  if (text.length <= 2) return 'empty';
  if (/%[sd\d.]|\{\d*\}/.test(text)) return 'format';
  if (/\d\.\d/.test(text)) return 'version';
  if (!/[A-Za-z]/.test(text)) return 'symbols';
  if (/\w \w+ \w/.test(text)) return 'sentence';
  if (text.includes(' ')) return 'phrase';
  return /\w[./:]\w|\//.test(text) ? 'path' : 'word';
}

function identifierKind(text: string): string {
  if (text.length === 1) return /[A-Z]/.test(text) ? 'X' : 'x';
  if (/^[A-Z\d_]+$/.test(text)) return 'CONSTANT';
  const parts = Math.min(4, partsOf(text).length);
  return `${/^[A-Z]/.test(text) ? 'Type' : 'name'}${parts}${/\d/.test(text) ? 'd' : ''}`;
}

/** Keywords and operators are kinds of their own; names and literals fall into a few dozen. */
export function kindOf(token: Token): string {
  if (token.kind === 'identifier') return `$${identifierKind(token.text)}`;
  if (token.kind === 'string') return `$${stringKind(plainText(token))}`;
  if (token.kind === 'other') return '$other';
  const isFraction = token.kind === 'number' && token.text.includes('.');
  return isFraction ? '$fraction' : abstractToken(token);
}

export const WORDS_PER_TOKEN = 4;

/** Up to three parts of a name or string, and a name of several parts or a number as a whole. */
export function wordsOf(token: Token): string[] {
  if (token.kind === 'number') return [`=${token.text}`];
  if (token.kind === 'string') return partsOf(plainText(token).replace(/\\\w/g, ' ')).slice(0, 3);
  if (token.kind !== 'identifier') return [];
  const parts = partsOf(token.text);
  if (parts.length < 2) return parts;
  return [...(parts.length > 3 ? [parts[0], parts[1], parts[parts.length - 1]] : parts), `=${token.text}`];
}

export const isName = ({ kind }: Token): boolean =>
  kind === 'identifier' || kind === 'string' || kind === 'number';
