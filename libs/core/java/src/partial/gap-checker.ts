import { endOf, lex, lexInto, type Token } from '../lexer';
import type { JavaParser } from '../parser';
import { readTypes } from './read-types';
import { braceBalance, memberStart, setOf, type Words, wordsOf } from './words';

const MAX_CUTS = 4;
const STARTING = setOf('public protected private static void @');
const CONTINUING = setOf('else catch finally while ; , . )');

/** The prefix from the start of its last member, and what to put before that. None means bare code. */
function lastMember(prefix: string, tokens: Token[]): { head: string; wrapper?: string } {
  const words = wordsOf(tokens);
  const open = readTypes(words).all.filter(({ close }) => close === tokens.length);
  const owner = open.find((_, index) => index === open.length - 1 || open[index + 1].blockEnd);
  if (!owner || owner.blockEnd) return { head: prefix };
  const from = (index: number): string => prefix.slice(endOf(tokens[index - 1]));
  const hasMembers = words.texts.some((text, at) => text === ';' && words.openers[at] === owner.open);
  if (owner.kind === 'enum' && !hasMembers) return { head: from(owner.open + 1), wrapper: 'enum W {' };
  const isAnnotation = owner.kind === 'interface' && words.text(owner.open - 3) === '@';
  const wrapper = isAnnotation ? '@interface W {' : 'class W {';
  return { head: from(memberStart(words, owner.open, tokens.length)), wrapper };
}

/** What must follow the block that opens at `brace`. */
function sequelOf(words: Words, brace: number): string {
  const keyword = words.text(words.text(brace - 1) === ')' ? words.openers[brace - 1] - 1 : brace - 1);
  return keyword === 'do' ? 'while (true);' : keyword === 'try' ? 'finally {}' : '';
}

function holdsValues(words: Words, brace: number): boolean {
  return (
    /^[=\],(]$/.test(words.text(brace - 1)) ||
    (words.text(brace - 1) === '{' && words.text(brace - 2) === '=')
  );
}

/** Closes what is open. A statement's missing semicolon is given only if `isCut`, or after a closer of ours. */
function closersOf(words: Words, isCut: boolean): string {
  let [closers, needsEnd] = ['', isCut];
  for (const at of words.open.toReversed()) {
    if (words.text(at) !== '{') closers += words.text(at) === '(' ? ')' : ']';
    else closers += `${needsEnd && !holdsValues(words, at) ? ';' : ''}}${sequelOf(words, at)}`;
    needsEnd = true;
  }
  return needsEnd ? `${closers};` : closers;
}

/** Where the member ends after the token at `gap`, or else its last whole statement. */
function extentOf(words: Words, gap: number, isBare: boolean): { end: number; isCut: boolean } {
  const isWhole = /^[;}]$/.test(words.text(gap - 1)) && words.openers[gap] < 0;
  if (isWhole && STARTING.has(words.text(gap))) return { end: gap, isCut: false };
  let end = gap;
  for (let at = gap; at < words.texts.length; at++) {
    const [text, opener] = [words.text(at), words.openers[at]];
    if (text === '}' && opener < 0) return { end: at, isCut: false };
    const endsStatement = text === ';' && words.text(opener) !== '(';
    const endsBlock = text === '}' && !sequelOf(words, opener);
    if (endsStatement || endsBlock || text === '{') end = at + 1;
    const isOutermost = endsStatement ? opener < 0 : endsBlock && words.openers[opener] < 0;
    if (isOutermost && !CONTINUING.has(words.text(at + 1))) return { end, isCut: false };
  }
  const mayLackEnd = words.text(end - 1) === '}' && !isBare;
  return { end, isCut: mayLackEnd || (end === gap && gap < words.texts.length) };
}

/** Where to try cutting a suffix that stops inside its first statement, last first. */
function endsOfOperands(tokens: Token[], gap: number): number[] {
  const ends = [gap];
  for (let at = gap; at < tokens.length; at++)
    if (tokens[at].kind !== 'operator' || /^[)\]]$/.test(tokens[at].text)) ends.push(at + 1);
  return ends.slice(-MAX_CUTS).reverse();
}

const isUnclosed = ({ text }: Token): boolean => text[1] === '*' && !text.includes('*/', 2);

/** Returns a test of whether a text, put between prefix and suffix, parses. */
export function gapChecker(
  parser: Pick<JavaParser, 'accepts'>,
  prefix: string,
  suffix: string,
): (filling: string) => boolean {
  const [before, after] = [lex(prefix), lex(suffix)];
  const { head, wrapper } = lastMember(prefix, before);
  const lacking = -braceBalance(before) - braceBalance(after);
  // Unless it ends as a file does, an unfinished suffix may just have stopped early.
  const last = after.at(-1);
  const isUnfinished = lacking < 0 || (wrapper !== undefined && last?.text !== '}');
  const mayGoOn = !last || (isUnfinished && !(last.text === '}' && suffix[last.start - 1] === '\n'));
  return (filling) => {
    const balance = braceBalance(lex(filling));
    // Otherwise the filling would pair with braces that belong to others.
    if (!mayGoOn && balance !== 0 && balance !== lacking) return false;
    const [text, gapEnd] = [head + filling + suffix, head.length + filling.length];
    const comments: Token[] = [];
    const tokens = lexInto(text, [], comments);
    const resumesAt = gapEnd + (after[0]?.start ?? suffix.length);
    const swallows = (token: Token): boolean => token.start < gapEnd && endOf(token) > resumesAt;
    const isOpenedHere = (comment: Token): boolean => comment.start < gapEnd && isUnclosed(comment);
    if (comments.some((comment) => swallows(comment) || isOpenedHere(comment))) return false;
    const gap = tokens.findLastIndex(({ start }) => start < gapEnd) + 1;
    if (tokens[gap - 1]?.kind === 'string' && swallows(tokens[gap - 1])) return false;
    const words = wordsOf(tokens);
    const { end, isCut } = extentOf(words, gap, !wrapper);
    // A filling may close the member's own type, and then the rest is another's.
    const typeEnd = words.texts.findIndex((each, at) => each === '}' && words.openers[at] < 0);
    if (wrapper && typeEnd >= 0 && typeEnd < gap) return parser.accepts(lex(prefix + filling + suffix));
    const ends = isCut && end === gap ? endsOfOperands(tokens, gap) : [end];
    return ends.some((each) => {
      const kept = tokens.slice(0, each);
      const written = text.slice(0, each > 0 ? endOf(kept[each - 1]) : 0);
      const code = `${written}\n${closersOf(wordsOf(kept), isCut)}`;
      const parsesIn = (opening: string): boolean => parser.accepts(lex(`${opening}\n${code}\n}`));
      if (wrapper) return parsesIn(wrapper);
      // The grammar takes statements and methods at the top of a file, but no constructors.
      return parser.accepts(lex(code)) || (kept.some((token) => token.text === '{') && parsesIn('class W {'));
    });
  };
}
