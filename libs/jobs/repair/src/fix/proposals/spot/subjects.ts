import { looksLikeType, type TokenSpan } from '@faultline/java';
import { groupedBy, headOf, remembered, type Source } from './source';
import type { Spot } from './spot';

const MAX_TOKENS = 16;

/** A value that a statement uses: `a`, `a.b()` and `a.b()[i]` are three. */
export interface Subject extends TokenSpan {
  text: string;
  /** The simple name of its type, if a declaration tells. */
  type?: string;
  use: 'dereferenced' | 'assigned' | 'passed';
  isCall: boolean;
}

const JDK_RESULTS: [RegExp, string][] = [
  [/^(?:size|length|indexOf|lastIndexOf|compareTo|ordinal|hashCode|read)$/, 'int'],
  [/^(?:(?:is|has|can|contains)(?:[A-Z].*)?|equals.*|startsWith|endsWith|matches|add)$/, 'boolean'],
  [/^(?:toString|trim|substring|toLowerCase|toUpperCase|getName|getMessage)$/, 'String'],
  [/^charAt$/, 'char'],
];

export const methodsOf = remembered(({ structure }: Source) =>
  groupedBy(
    structure.functions.filter(({ kind }) => kind === 'method'),
    ({ name }) => [name],
  ),
);

function resultOf({ source, others }: Spot, method: string): string | undefined {
  const known = JDK_RESULTS.find(([names]) => names.test(method))?.[1];
  const declared = [source, ...others].find((each) => methodsOf(each).has(method));
  return known ?? (declared && methodsOf(declared).get(method)?.[0].returnType?.simpleName);
}

function typeOf(spot: Spot, { from, to }: TokenSpan): string | undefined {
  const { source } = spot;
  const last = source.texts[to - 1];
  if (last === ')') return resultOf(spot, source.texts[source.partners[to - 1] - 1]);
  if (last === ']')
    return source
      .declarationOf(from)
      ?.type?.text.match(/^(.*)\[\]$/)?.[1]
      .replace(/.*\[\]$/, '[]');
  if (source.isVariable(to - 1)) return source.declarationOf(to - 1)?.type?.simpleName;
  return last === 'length' ? 'int' : undefined;
}

export function subjectsOf(spot: Spot): Subject[] {
  const { source, statement } = spot;
  const { texts, partners } = source;
  const head = headOf(statement);
  const found: Subject[] = [];
  const starts = source.tokensIn(
    head,
    (at) => (source.isName(at) || texts[at] === 'this') && !/^(?:\.|new|::|@)$/.test(texts[at - 1]),
  );
  for (const from of starts)
    for (let to = from + 1; to <= head.to && to - from <= MAX_TOKENS;) {
      if (texts[to] === '(') to = (partners[to] ?? head.to) + 1;
      const last = texts[to - 1];
      const goesOn =
        (texts[to] === '.' && source.isName(to + 1)) || (texts[to] === '[' && texts[to + 1] !== ']');
      const isIterated =
        statement.kind === 'switch' || (statement.kind === 'for-each' && texts[from - 1] === ':');
      const isWhole = from === statement.from && texts[to] === ';';
      const text = source.inline({ from, to });
      const isValue = last !== 'this' && !looksLikeType(last) && !/^[A-Z_\d]+$/.test(last);
      if (
        isValue &&
        !isWhole &&
        to <= head.to &&
        !/\+\+|--|->|\n|\b(?:next|pop|poll|read|remove)\w*\(/.test(text)
      ) {
        const use = goesOn || isIterated ? 'dereferenced' : texts[to] === '=' ? 'assigned' : 'passed';
        found.push({ from, to, text, type: typeOf(spot, { from, to }), use, isCall: last === ')' });
      }
      if (!goesOn) break;
      to = texts[to] === '.' ? to + 2 : (partners[to] ?? head.to) + 1;
    }
  return found;
}

/** Whether all the variables of a piece of this file mean the same at the spot. */
export const isUsableAt = ({ source, variables }: Spot, span: TokenSpan): boolean =>
  source
    .tokensIn(span, (at) => source.isVariable(at) && source.texts[at - 1] !== '.')
    .every((at) => source.declarationOf(at) === variables.get(source.texts[at]));
