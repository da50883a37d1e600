// The classic repairs that need nothing but the line: leaving a part out, and changing the order of parts.
import { depthChangeOf, isName, tokenKindOf, type TokenSpan } from '@faultline/java';
import type { Site } from '../site/site';
import type { Propose } from './pool';

const MAX_DELETED = 30;
const ORDERED_OPERATOR = /^(?:[-+/%<>:]|[<>=!]=|&&|\|\||<<|>>>?|=)$/;

const endsValue = (text: string): boolean =>
  tokenKindOf(text) !== 'operator' || /^(?:[)\]]|>+|\+\+|--)$/.test(text);
const startsValue = (text: string): boolean => tokenKindOf(text) !== 'operator' || /^[(!]$/.test(text);

/** A cheap guess, which spares the ranker most of what cannot parse. */
function mayAdjoin(left: string, right: string, oldRight: string, oldLeft: string): boolean {
  if (left === '.') return isName(right);
  if (/^(?:\(\)|<>|return;)$/.test(left + right)) return true;
  const isOperand = (text: string): boolean => tokenKindOf(text) !== 'keyword' && endsValue(text);
  return startsValue(right) === startsValue(oldRight) || isOperand(left) === isOperand(oldLeft);
}

function proposeDeletions(site: Site, propose: Propose): void {
  const { line } = site;
  for (let from = 0; from < line.length; from++) {
    for (let to = from + 1, depth = 0; to <= Math.min(line.length, from + MAX_DELETED); to++) {
      depth += depthChangeOf(line[to - 1]);
      if (depth < 0) break;
      if (depth === 0 && mayAdjoin(site.textAt(from - 1), site.textAt(to), line[from], line[to - 1]))
        propose({ from, to }, [], 'deletion');
    }
  }
}

export function proposeRearrangements(site: Site, propose: Propose): void {
  const { line, expressions, calls } = site;
  const swap = (first: TokenSpan, second: TokenSpan, kind: string): void =>
    propose(
      { from: first.from, to: second.to },
      [second, { from: first.to, to: second.from }, first].flatMap((span) => site.textsOf(span)),
      kind,
    );
  proposeDeletions(site, propose);
  for (const first of expressions) {
    for (const second of expressions) {
      if (second !== first && second.from >= first.from && second.to <= first.to)
        propose(first, site.textsOf(second), 'unwrapped');
      if (second.from === first.to + 1 && ORDERED_OPERATOR.test(line[first.to]))
        swap(first, second, 'swapped operands');
    }
    for (const second of expressions) {
      const isSum = second.from === first.to + 1 && /^(?:[-+|&^]|\|\||<<|>>>?)$/.test(line[first.to]);
      const both = { from: first.from, to: second.to };
      if (isSum) propose(both, ['(', ...site.textsOf(both), ')'], 'bracketed');
    }
  }
  for (const { open, arguments: given } of calls) {
    given.forEach((first, index) =>
      given.slice(index + 1).forEach((second) => swap(first, second, 'swapped arguments')),
    );
    const receiver = expressions.find(
      ({ to, isPrimary }) => isPrimary && to === open - 2 && line[to] === '.',
    );
    if (receiver && given.length === 1) swap(receiver, given[0], 'swapped receiver');
  }
}
