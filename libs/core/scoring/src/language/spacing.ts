import { lex } from '@faultline/java';

const NONE_BEFORE = /^([.,;)\]]|::|\+\+|--|\.\.\.)$/;
const NONE_AFTER = /^([.([!~@]|::)$/;
const CALLED =
  /^(?!(if|for|while|switch|catch|return|synchronized|try|throw|case|else|assert)$)[\w$]+$|^[>\])]$/;
const TYPE_NAME = /^[A-Z]\w*[a-z]|^[A-Z]$/;
const ENDS_VALUE = /^(?!(return|case)$)[\w$]+$|^[)\]]$|["']$/;

/** Tokens as they are usually laid out after `last`. The text starts with a space only if that one is needed. */
export function spaced(tokens: string[], last: string, followsSpace: boolean): string {
  let [text, openTypes, isPrefix] = ['', 0, false];
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1] ?? last;
    const opensType = token === '<' && TYPE_NAME.test(before);
    const closesType = openTypes > 0 && /^>+$/.test(token);
    const isPostfix = /^(\+\+|--)$/.test(token) && ENDS_VALUE.test(before);
    const isTight =
      (NONE_BEFORE.test(token) && (isPostfix || !/^[+-]/.test(token))) ||
      NONE_AFTER.test(before) ||
      (/^[([]$/.test(token) && CALLED.test(before)) ||
      (before === '<' && openTypes > 0) ||
      opensType ||
      closesType ||
      isPrefix;
    const wouldJoin = before !== '' && !closesType && lex(before + token).length !== 2;
    if (index === 0 ? wouldJoin && !followsSpace : wouldJoin || !isTight) text += ' ';
    text += token;
    openTypes += Number(opensType) - (closesType ? token.length : 0);
    isPrefix = /^(-|\+\+|--)$/.test(token) && !ENDS_VALUE.test(before);
  }
  return text;
}
