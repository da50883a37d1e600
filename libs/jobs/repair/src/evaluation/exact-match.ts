import { lex } from '@faultline/java';

/** `>>` and `> >` close the same type arguments. */
const keyOf = (line: string): string =>
  lex(line)
    .flatMap(({ text }) => (/^>+$/.test(text) ? [...text] : text))
    .join(' ');

/** Token for token: spacing and comments do not count. */
export const isSameCode = (one: string, other: string): boolean => keyOf(one) === keyOf(other);

/** From 0, and -1 if the fix is not among them. */
export const placeOfFix = (candidates: string[], fix: string): number =>
  candidates.map(keyOf).indexOf(keyOf(fix));
