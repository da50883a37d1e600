import { setOf } from './words';

const LONGEST_LIST = 150;
const CONTINUING = setOf('else catch finally while ; , . ) } :');

/** Where the first statement and the first item of an open bracket end. */
type Firsts = Partial<Record<'statement' | 'item', number>>;

/**
 * Tokens without the middle of their long lists of statements, members or items. They parse as the whole does, in a time
 * that does not grow with it. They may start or end anywhere; `next` is the token after them.
 */
export function skeletonOf(texts: string[], next = ''): string[] {
  const kept: string[] = [];
  const outer: Firsts[] = [];
  let firsts: Firsts = {};
  texts.forEach((text, at) => {
    kept.push(text);
    if (text === '(' || text === '[' || text === '{') {
      outer.push(firsts);
      firsts = {};
    } else if (text === ')' || text === ']' || text === '}') firsts = outer.pop() ?? {};
    const endsStatement = (text === ';' || text === '}') && !CONTINUING.has(texts[at + 1] ?? next);
    if (text === ';' || endsStatement) firsts.item = undefined;
    if (!endsStatement && text !== ',') return;
    const first = (firsts[endsStatement ? 'statement' : 'item'] ??= kept.length);
    if (kept.length - first > LONGEST_LIST) kept.length = first;
  });
  return kept;
}
