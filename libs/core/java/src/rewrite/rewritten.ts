import { type Layout, tokenIndexAt } from '../layout';
import { endOf, type Token } from '../lexer';
import { simplifyConstructors } from './constructors';
import { Draft } from './draft';
import { simplifyPatterns, typeAt } from './patterns';
import { simplifyWords } from './words';

export interface Rewritten extends Layout {
  /** Whether more was changed than the spelling of names and literals. */
  isRestructured: boolean;
  /** The line of the file that an offset in the text stands for. */
  lineAt(offset: number): number;
}

const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>>?)?=$/;

function moveTypeAnnotations(draft: Draft): void {
  for (let index = 0; index < draft.tokens.length; index++) {
    const end = draft.afterAnnotations(index);
    if (end === index) continue;
    const [before, after] = [draft.text(index - 1), draft.text(end)];
    const isInCatch = before === '|' && /^[|)]$/.test(draft.text(afterCaughtType(draft, end)));
    if (after === '...' || after === '[' || isInCatch) draft.moveModifiers(index, end);
    index = end - 1;
  }
}

function afterCaughtType(draft: Draft, from: number): number {
  let at = from;
  while (draft.isName(at) || draft.text(at) === '.') at = draft.afterAnnotations(at + 1);
  return at;
}

/** The grammar allows a class in an annotation interface, but no record. */
function wrapRecords(draft: Draft, body: number): void {
  let record: number | undefined;
  for (let at = body + 1; at < draft.closerOf(body); at++) {
    const text = draft.text(at);
    if (draft.standIns[at] === 'record') record = at;
    if (text === '(' || text === '{') at = draft.closerOf(at);
    if (text !== '{' || record === undefined) continue;
    draft.surround(record, at, 'class Z {', '}');
    record = undefined;
  }
}

/** The grammar lets no cast or switch follow `(A & B)`, but does let them follow `(A.B)`. */
function simplifyIntersection(draft: Draft, open: number): void {
  const close = draft.closerOf(open);
  if (!/^(?:\(|switch)$/.test(draft.text(close + 1)) || /^(?:if|while)$/.test(draft.text(open - 1))) return;
  const signs: number[] = [];
  let at: number | undefined = open;
  while ((at = typeAt(draft, draft.afterAnnotations(at + 1))?.end) && draft.text(at) === '&') signs.push(at);
  if (at === close) for (const sign of signs) draft.standIns[sign] = '.';
}

function simplifyRareForms(draft: Draft): void {
  const { tokens, standIns } = draft;
  tokens.forEach(({ text }, index) => {
    const [before, after] = [draft.text(index - 1), draft.text(index + 1)];
    if (text === '(') simplifyIntersection(draft, index);
    if (text === 'module' && before === 'import' && draft.isName(index + 1)) {
      if (draft.text(draft.afterName(index + 1)) === ';') standIns[index] = '';
    } else if (text === '@' && after === 'interface') {
      if (endOf(tokens[index]) < tokens[index + 1].start)
        [standIns[index], standIns[index + 1]] = ['', '@interface'];
      if (draft.text(index + 3) === '{') wrapRecords(draft, index + 3);
    } else if (
      text === '(' &&
      !draft.isName(index - 1) &&
      ASSIGNMENT.test(draft.text(draft.closerOf(index) + 1))
    ) {
      // `(x) = 1`
      standIns[index] = standIns[draft.closerOf(index)] = '';
    } else if (text === 'this' && before === '(' && draft.text(index - 2) === 'try') standIns[index] = 'Z';
  });
}

/**
 * Says what the grammar does not know of Java 25 in forms that it does know. Another grammar would give
 * tokens other roles, which trained models depend on. A hidden token gets the role of the next.
 */
export function rewritten(tokens: Token[]): Rewritten {
  const draft = new Draft(tokens);
  simplifyWords(draft);
  const spelt = [...draft.standIns];
  moveTypeAnnotations(draft);
  simplifyPatterns(draft);
  simplifyConstructors(draft);
  simplifyRareForms(draft);

  const { standIns, moved } = draft;
  const starts: number[] = [];
  let text = '';
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    // `non-sealed` and `@interface` are single words to the grammar.
    const isJoined = previous && endOf(previous) === token.start && standIns[index - 1] === previous.text;
    if (previous && !(isJoined && standIns[index] === token.text))
      text += previous.line < token.line ? '\n' : ' ';
    starts.push(text.length);
    text += standIns[index];
  });
  const [places, lines] = [[...starts], tokens.map(({ line }) => line)];
  for (const piece of moved) {
    places.push(text.length + 1);
    lines.push(tokens[piece.from].line);
    text += `\n${piece.text}`;
  }
  return {
    text,
    starts,
    isRestructured: standIns.some((standIn, index) => standIn !== spelt[index]),
    originalOf: (_, end) => tokens[tokenIndexAt(starts, end) - 1]?.text ?? '',
    lineAt: (offset) => lines[Math.max(0, tokenIndexAt(places, offset + 1) - 1)],
  };
}
