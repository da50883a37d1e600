import { setOf, type Words } from './words';

export interface Local {
  at: number;
  /** Of its type. Empty if that is of no use. */
  path: string[];
  /** False where its scope may have ended: patterns, and bodies without braces. */
  isSure: boolean;
}

const AFTER_DECLARED = setOf('= ; , : ) [ && || ? -> when');
const NOT_TYPES = setOf('yield when');

function inferredAt(words: Words, name: number): string[] {
  const type = words.text(name + 1) === '=' && words.text(name + 2) === 'new' && words.typeAt(name + 3);
  return type && words.text(type.end) === '(' && words.text(words.next(type.end)) === ';' ? type.path : [];
}

/** The type of `b` in `T a = 1, b`, or of a lambda's bare parameter. Undefined if the name is only used. */
function impliedAt(words: Words, at: number, listed: Map<number, string[]>): string[] | undefined {
  const [before, opener] = [words.text(at - 1), words.openers[at]];
  if (words.text(at + 1) === '->') return before === 'case' ? undefined : [];
  if (before !== ',' && before !== '(') return undefined;
  if (words.text(opener) === '(' && words.text(words.next(opener)) === '->') return [];
  return before === ',' && /^[=,;[]$/.test(words.text(at + 1)) ? listed.get(opener) : undefined;
}

/** Whether a variable is in scope at the end of the words. Undefined if it may be. */
function reachesEnd(words: Words, at: number, isPattern: boolean): boolean | undefined {
  const isOpen = (bracket: number): boolean => bracket < 0 || words.closers[bracket] === words.texts.length;
  const opener = words.openers[at];
  let block = opener;
  while (block >= 0 && words.text(block) !== '{') block = words.openers[block];
  if (!isOpen(block)) return false;
  if (isPattern || words.text(at + 1) === '->') return undefined;
  if (isOpen(opener)) return true;
  let body = words.next(opener);
  while (words.isName(body) || /^(?:throws|,|\.|->)$/.test(words.text(body))) body++;
  if (words.text(body) === '{' && words.openers[opener] === block) return isOpen(body);
  return words.text(body) === '{' && isOpen(body) ? true : undefined;
}

/** The locals and parameters that may be in scope at the end of the words, nearest first: all, or those of one name. */
export function localsIn(words: Words, name?: string): Local[] {
  const isWanted = (at: number): boolean => (name === undefined ? words.isName(at) : words.text(at) === name);
  const locals: Local[] = [];
  // For each bracket, the type of the declaration that a comma would continue.
  const listed = new Map<number, string[]>();
  const add = (at: number, path: string[], isPattern: boolean): void => {
    const reaches = reachesEnd(words, at, isPattern);
    if (reaches !== false)
      locals.push({ at, path: words.text(at + 1) === '[' ? [] : path, isSure: !!reaches });
  };
  for (let at = 0; at < words.texts.length; at++) {
    const text = words.text(at);
    if (text === ';') listed.delete(words.openers[at]);
    const type = words.text(at - 1) === '.' || NOT_TYPES.has(text) ? undefined : words.typeAt(at);
    if (type && words.isName(type.end) && AFTER_DECLARED.has(words.text(type.end + 1))) {
      const isPattern = /^(?:instanceof|case)$/.test(
        words.text(at - (words.text(at - 1) === 'final' ? 2 : 1)),
      );
      at = type.end;
      if (!isPattern) listed.set(words.openers[at], type.path);
      if (isWanted(at)) add(at, text === 'var' ? inferredAt(words, at) : type.path, isPattern);
    } else if (isWanted(at)) {
      const path = impliedAt(words, at, listed);
      if (path) add(at, path, false);
    }
  }
  return locals.reverse();
}
