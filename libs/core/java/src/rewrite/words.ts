import type { Token } from '../lexer';
import type { Draft } from './draft';

const digitsOf = (digit: string): string => `[${digit}](?:[${digit}_]*[${digit}])?`;
const [DECIMAL, HEX] = [digitsOf('\\d'), digitsOf('\\da-f')];
const NUMBER = new RegExp(
  `^(?:${[
    `(?:0|(?!0)${DECIMAL}|0x${HEX}|0b${digitsOf('01')}|0_*${digitsOf('0-7')})l?`,
    `(?=.*[.efd])(?:${DECIMAL}(?:\\.(?:${DECIMAL})?)?|\\.${DECIMAL})(?:e[+-]?${DECIMAL})?[fd]?`,
    `0x(?:${HEX}\\.?|(?:${HEX})?\\.${HEX})p[+-]?${DECIMAL}[fd]?`,
  ].join('|')})$`,
  'i',
);
const NAME = /^[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}]*$/u;
const ESCAPE_SEQUENCE = /\\(?:[btnfrs"'\\\r\n]|[0-3][0-7]{2}|[0-7]{1,2}|u+[\da-fA-F]{4})/g;
const QUOTED = /^(?:'[^'\\]'|"[^"\\]*"|"""[ \t\f]*[\r\n][^\\]*""")$/;

export const isBrokenLiteral = ({ kind, text }: Token): boolean =>
  kind === 'string' && !QUOTED.test(text.replace(ESCAPE_SEQUENCE, 'c'));

const CONTEXTUAL_KEYWORDS = new Set(
  'exports module open opens permits provides record requires sealed to transitive uses when with yield'.split(
    ' ',
  ),
);
const ONLY_AFTER_NAMES = new Set('. ; : :: , = ) { [ -> instanceof'.split(' '));

function isKeywordHere(draft: Draft, index: number): boolean {
  const next = draft.text(index + 1);
  if (draft.text(index - 1) === '.' || ONLY_AFTER_NAMES.has(next)) return false;
  switch (draft.text(index)) {
    case 'module':
      return draft.isName(index + 1) && draft.text(draft.afterName(index + 1)) === '{';
    case 'when':
      // Guards are found with their patterns.
      return false;
    case 'open':
      return next === 'module';
    case 'record':
    case 'with':
      return draft.isName(index + 1);
    default:
      return true;
  }
}

/** The grammar knows fewer spellings of names and literals than Java, and takes some names for keywords. */
export function simplifyWords(draft: Draft): void {
  draft.tokens.forEach((token, index) => {
    const { kind, text } = token;
    if (kind === 'string') draft.standIns[index] = isBrokenLiteral(token) ? '#' : '""';
    else if (kind === 'number' && NUMBER.test(text)) draft.standIns[index] = '1';
    else if (kind === 'identifier') {
      const isName = CONTEXTUAL_KEYWORDS.has(text) ? !isKeywordHere(draft, index) : NAME.test(text);
      if (isName && text !== '_' && text !== 'non') draft.standIns[index] = 'Z';
    }
  });
}
