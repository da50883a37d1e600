import type { TokenSpan } from '@faultline/java';
import type { Source } from './source';

export const OPPOSITES: Record<string, string> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
};

/** The operands of a condition's outermost `||`, or else `&&`. Without either, the condition is its one part. */
export function partsOf(source: Source, span: TokenSpan): { operator?: string; parts: TokenSpan[] } {
  const outermost = source.outermostIn(span);
  const has = (text: string): boolean => outermost.some((at) => source.texts[at] === text);
  const operator = ['?', '->', '='].some(has) ? undefined : ['||', '&&'].find(has);
  const cuts = [span.from - 1, ...outermost.filter((at) => source.texts[at] === operator), span.to];
  return { operator, parts: cuts.slice(1).map((to, index) => ({ from: cuts[index] + 1, to })) };
}

export const withoutBrackets = ({ texts, partners }: Source, { from, to }: TokenSpan): TokenSpan =>
  texts[from] === '(' && partners[from] === to - 1 ? { from: from + 1, to: to - 1 } : { from, to };

/** The condition and all its parts, however deep. */
export function piecesOf(source: Source, span: TokenSpan): TokenSpan[] {
  const inner = withoutBrackets(source, span);
  const { operator, parts } = partsOf(source, inner);
  return [inner, ...(operator ? parts.flatMap((part) => piecesOf(source, part)) : [])];
}

export function negationOf(
  source: Source,
  span: TokenSpan,
  textAt = (at: number): string => source.texts[at],
): string {
  const { texts } = source;
  const { operator, parts } = partsOf(source, span);
  if (operator && parts.every((part) => !partsOf(source, withoutBrackets(source, part)).operator))
    return parts.map((part) => negationOf(source, part, textAt)).join(operator === '&&' ? ' || ' : ' && ');
  const operators = source
    .outermostIn(span)
    .filter((at) => /^(?:[<>=!]?=|[<>?&|^]|&&|\|\||instanceof)$/.test(texts[at]));
  if (operators.length === 1 && Object.hasOwn(OPPOSITES, texts[operators[0]]))
    return source.inline(span, (at) => (at === operators[0] ? OPPOSITES[texts[at]] : textAt(at)));
  if (operators.length > 0) return `!(${source.inline(span, textAt)})`;
  if (texts[span.from] !== '!') return `!${source.inline(span, textAt)}`;
  return source.inline(withoutBrackets(source, { from: span.from + 1, to: span.to }), textAt);
}

/** Brackets a condition if it would not hold together beside the operator. */
export function operandOf(condition: string, operator: string): string {
  let outermost = condition.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g, '');
  while (/\([^()]*\)/.test(outermost)) outermost = outermost.replace(/\([^()]*\)/g, '');
  const isLooser = outermost.includes('?') || outermost.includes(operator === '&&' ? '||' : '&&');
  return isLooser ? `(${condition})` : condition;
}
