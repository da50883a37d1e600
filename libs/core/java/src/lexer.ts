import { unescaped } from './escapes';
import { countLineBreaks, endOf, lexVerbatim, type Token } from './scanner';

export { endOf, type Token };

/** Has several `u`s, or stands for what can end a literal or a comment. */
const DELICATE_ESCAPE = /\\u(?:u|00(?:0[ad]|2[27af]|5c))/i;

/**
 * Splits Java, or any piece of it, into tokens. It accepts every input: a comment, string or text block that
 * is never closed ends with its line, and a character that Java does not know is a token of kind `other`.
 */
export function lex(text: string, keepComments = false): Token[] {
  const tokens: Token[] = [];
  return lexInto(text, tokens, keepComments ? tokens : undefined);
}

/** Adds to the lists, which may be one and the same, and returns `tokens`. */
export function lexInto(text: string, tokens: Token[], comments?: Token[]): Token[] {
  const [tokensBefore, commentsBefore] = [tokens.length, comments?.length ?? 0];
  lexVerbatim(text, tokens, comments);
  if (!text.includes('\\u')) return tokens;
  const mayDiffer = DELICATE_ESCAPE.test(text) || tokens.some((token) => token.text === '\\');
  const translated = mayDiffer ? translatedTokens(text) : undefined;
  if (!translated) return tokens;
  tokens.length = tokensBefore;
  if (comments) comments.length = commentsBefore;
  for (const token of translated) (token.kind === 'comment' ? comments : tokens)?.push(token);
  return tokens;
}

/**
 * Tokens and comments with their unicode escapes translated. Undefined if all escapes lie harmlessly inside
 * literals and comments: models were trained on those as they are written, and keep their scores.
 */
function translatedTokens(saved: string): Token[] | undefined {
  if (!saved.includes('\\u')) return undefined;
  const { text, savedOffsetOf } = unescaped(saved);
  if (text.length === saved.length) return undefined;
  const all: Token[] = [];
  let [line, counted] = [1, 0];
  for (const token of lexVerbatim(text, all, all)) {
    const [start, end] = [savedOffsetOf(token.start), savedOffsetOf(endOf(token))];
    line += countLineBreaks(saved, counted, start);
    counted = token.start = start;
    token.line = line;
    if (end !== endOf(token)) token.end = end;
  }
  const [code, verbatim] = [all.filter(({ kind }) => kind !== 'comment'), lexVerbatim(saved, [])];
  const isAlike = (token: Token, index: number): boolean => {
    const other = verbatim[index];
    // The grammar rejects a literal with several `u`s, so that has no score to keep.
    if (other.kind === 'string' && /(?<!\\)\\uu+[\da-fA-F]{4}/.test(other.text)) return false;
    return token.kind === other.kind && token.start === other.start && endOf(token) === endOf(other);
  };
  return code.length === verbatim.length && code.every(isAlike) ? undefined : all;
}

/** Whether the text's tokens are other than a reader that knows no escapes or ignorable characters would see. */
export function isTranslated(text: string, tokens: Token[]): boolean {
  return tokens.some(({ end }) => end !== undefined) || translatedTokens(text) !== undefined;
}

/** Strings and chars become `$STRING$`; numbers become `0` or `1` if that is their value, else `$NUMBER$`. */
export function abstractToken({ kind, text }: Token): string {
  if (kind === 'string') return '$STRING$';
  if (kind !== 'number') return text;
  const digits = text.replaceAll('_', '');
  const value = Number(digits.replace(/^0x/i.test(digits) ? /l$/i : /[lfd]$/i, ''));
  return value === 0 || value === 1 ? String(value) : '$NUMBER$';
}
