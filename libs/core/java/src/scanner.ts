export type TokenKind = 'identifier' | 'keyword' | 'operator' | 'number' | 'string' | 'comment' | 'other';

export interface Token {
  kind: TokenKind;
  /** As the compiler reads it, which may be shorter than what was saved. */
  text: string;
  /** Offset in the text as saved, in UTF-16 units. */
  start: number;
  /** Only where `text` is not what was saved. See `endOf`. */
  end?: number;
  /** Where the token starts, from 1. */
  line: number;
}

export const endOf = ({ start, end, text }: Token): number => end ?? start + text.length;

const KEYWORDS = new Set(
  `abstract assert boolean break byte case catch char class const continue default do double else enum extends
  false final finally float for goto if implements import instanceof int interface long native new null package
  private protected public return short static strictfp super switch synchronized this throw throws transient
  true try void volatile while`.split(/\s+/),
);

const OPERATORS_LONGEST_FIRST =
  `>>>= <<= >>= >>> ... -> :: ++ -- && || == != <= >= += -= *= /= &= |= ^= %= << >>
  ( ) { } [ ] ; , . @ = > < ! ~ ? : + - * / & | ^ %`.split(/\s+/);

const OPERATORS_BY_FIRST_CODE: string[][] = Array.from({ length: 128 }, (_, code) =>
  OPERATORS_LONGEST_FIRST.filter((operator) => operator.charCodeAt(0) === code),
);
/** For each first letter, one bit for each length that a keyword has. Most names need no look-up. */
const KEYWORD_LENGTHS = Int32Array.from({ length: 128 }, (_, code) =>
  [...KEYWORDS].reduce((bits, word) => bits | (Number(word.charCodeAt(0) === code) << word.length), 0),
);
const CONTINUES_OPERATOR = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(OPERATORS_LONGEST_FIRST.some((operator) => operator.charCodeAt(1) === code)),
);
const IS_SEPARATOR_CODE = Uint8Array.from(OPERATORS_BY_FIRST_CODE, ({ length }) => Number(length === 1));
const asciiTableOf = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
const IS_WORD_CODE = asciiTableOf(/[\w$]/);
const MAY_START_WORD = asciiTableOf(/[A-Za-z_$]/);
/** These may stand inside a name, and are no part of it. */
// eslint-disable-next-line no-control-regex
const IGNORABLE = /[\0-\x08\x0e-\x1b\x7f-\x9f\p{Cf}]/u;
const IS_IGNORABLE_CODE = asciiTableOf(IGNORABLE);

const [LF, CR, SPACE, QUOTE, APOSTROPHE, STAR, DOT, SLASH, BACKSLASH] = [...'\n\r "\'*./\\'].map(
  (character) => character.charCodeAt(0),
);

const NUMBER =
  /0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\d_]+)?[lLfFdD]?|0[bB][01_]+[lL]?|[\d_]*(?:\.(?!\.)[\d_]*)?(?:[eE][+-]?[\d_]+)?[lLfFdD]?/y;
const UNUSUAL_WORD_PART = /[\p{L}\p{N}\p{M}\p{Sc}\p{Pc}]/uy;
const IGNORABLE_PART = new RegExp(IGNORABLE, 'uy');
const ALL_IGNORABLE = new RegExp(IGNORABLE, 'gu');
const UNUSUAL_SPACE = /[\s\p{Cf}]/u;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function endOfLine(text: string, start: number): number {
  let at = start;
  while (at < text.length && text.charCodeAt(at) !== LF && text.charCodeAt(at) !== CR) at++;
  return at;
}

function endOfAsciiWord(text: string, start: number): number {
  let at = start;
  for (let code: number; at < text.length && (code = text.charCodeAt(at)) < 128 && IS_WORD_CODE[code];) at++;
  return at;
}

function unusualWordAt(text: string, start: number, line: number): Token | undefined {
  let end = start;
  for (let before = -1; before < end;) {
    before = end;
    end = endOfMatch(UNUSUAL_WORD_PART, text, endOfAsciiWord(text, end));
    if (end > start) end = endOfMatch(IGNORABLE_PART, text, end);
  }
  if (end === start) return undefined;
  const word = text.slice(start, end).replace(ALL_IGNORABLE, '');
  const token: Token = { kind: KEYWORDS.has(word) ? 'keyword' : 'identifier', text: word, start, line };
  return word.length < end - start ? { ...token, end } : token;
}

function endOfQuoted(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  let escaped = false;
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === LF || code === CR) return at;
    if (code === quote && !escaped) return at + 1;
    escaped = code === BACKSLASH && !escaped;
  }
  return text.length;
}

function endOfTextBlock(text: string, start: number): number | undefined {
  for (let at = start + 3; at < text.length; at++) {
    if (text.charCodeAt(at) === BACKSLASH) at++;
    else if (text.startsWith('"""', at)) return at + 3;
  }
  return undefined;
}

export function countLineBreaks(text: string, start: number, end: number): number {
  let breaks = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) breaks++;
  }
  return breaks;
}

/** Splits the text as it stands, with no regard to unicode escapes. */
export function lexVerbatim(text: string, tokens: Token[], comments?: Token[]): Token[] {
  // Once a search for a closer has failed, later ones would too; skipping them keeps the time linear.
  let commentMayClose = true;
  let textBlockMayClose = true;
  let line = 1;
  for (let start = 0, end: number; start < text.length; start = end) {
    const code = text.charCodeAt(start);
    end = start + 1;
    if (code <= SPACE) {
      if (code === LF || (code === CR && text.charCodeAt(end) !== LF)) line++;
      continue;
    }
    // The commonest tokens come first: words, then brackets, commas and semicolons.
    if (code >= 128 || MAY_START_WORD[code]) {
      end = endOfAsciiWord(text, start);
      const after = end < text.length ? text.charCodeAt(end) : SPACE;
      if (after < 128 && !IS_IGNORABLE_CODE[after]) {
        const word = text.slice(start, end);
        const isKeyword = (KEYWORD_LENGTHS[code] & (1 << word.length)) !== 0 && KEYWORDS.has(word);
        tokens.push({ kind: isKeyword ? 'keyword' : 'identifier', text: word, start, line });
        continue;
      }
      const word = unusualWordAt(text, start, line);
      if (word) {
        tokens.push(word);
        end = endOf(word);
        continue;
      }
    }
    if (code < 128 && IS_SEPARATOR_CODE[code]) {
      tokens.push({ kind: 'operator', text: OPERATORS_BY_FIRST_CODE[code][0], start, line });
      continue;
    }
    const next = end < text.length ? text.charCodeAt(end) : 0;
    let kind: TokenKind;
    let maySpanLines = false;
    if (isDigit(code) || (code === DOT && isDigit(next))) {
      kind = 'number';
      end = endOfMatch(NUMBER, text, start);
    } else if (code === SLASH && next === SLASH) {
      kind = 'comment';
      end = endOfLine(text, start);
    } else if (code === SLASH && next === STAR) {
      kind = 'comment';
      const closer: number = commentMayClose ? text.indexOf('*/', start + 2) : -1;
      maySpanLines = commentMayClose = closer >= 0;
      end = maySpanLines ? closer + 2 : endOfLine(text, start);
    } else if (code === QUOTE && text.startsWith('"""', start)) {
      kind = 'string';
      const closed: number | undefined = textBlockMayClose ? endOfTextBlock(text, start) : undefined;
      maySpanLines = textBlockMayClose = closed !== undefined;
      end = closed ?? start + 3;
    } else if (code === QUOTE || code === APOSTROPHE) {
      kind = 'string';
      end = endOfQuoted(text, start);
    } else if (code < 128 && OPERATORS_BY_FIRST_CODE[code].length > 0) {
      const candidates = OPERATORS_BY_FIRST_CODE[code];
      let index = next < 128 && CONTINUES_OPERATOR[next] ? 0 : candidates.length - 1;
      while (index < candidates.length - 1 && !text.startsWith(candidates[index], start)) index++;
      tokens.push({ kind: 'operator', text: candidates[index], start, line });
      end = start + candidates[index].length;
      continue;
    } else {
      kind = 'other';
      end = start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
      if (UNUSUAL_SPACE.test(text[start])) continue;
    }
    (kind === 'comment' ? comments : tokens)?.push({ kind, text: text.slice(start, end), start, line });
    if (maySpanLines) line += countLineBreaks(text, start, end);
  }
  return tokens;
}
