// One clause more or less in a condition.
import type { TokenSpan } from '@faultline/java';
import type { Check } from './spot/check';
import { checksAt } from './spot/checks';
import { operandOf, partsOf, piecesOf, withoutBrackets } from './spot/conditions';
import { replacing } from './spot/rewrite';
import { branchesOf, contentsOf, isJump } from './spot/source';
import { type Draft, type Spot, withImports } from './spot/spot';
import { subjectsOf } from './spot/subjects';

/** What the statement tests, or the boolean that it returns or assigns. */
export function conditionAt(spot: Spot): TokenSpan | undefined {
  const { source, statement } = spot;
  if (statement.condition) return statement.kind === 'switch' ? undefined : statement.condition;
  const assigned = subjectsOf(spot).find(({ use }) => use === 'assigned');
  const isReturn = statement.kind === 'return';
  const value = isReturn ? statement.expression : assigned && { from: assigned.to + 1, to: statement.to - 1 };
  if (!value || statement.children.length > 0) return undefined;
  const question = source
    .outermostIn(value)
    .find((at) => source.texts[at] === '?' && !/^[<,]$/.test(source.texts[at - 1]));
  if (question) return { from: value.from, to: question };
  const type = isReturn ? spot.function.returnType?.text : assigned?.type;
  const isBoolean = /^[bB]oolean$/.test(type ?? '') || partsOf(source, value).operator;
  return isBoolean && !/^(?:true|false)$/.test(source.keyOf(value)) ? value : undefined;
}

function draftAdded(spot: Spot, condition: TokenSpan): Draft[] {
  const { source, statement } = spot;
  const leaves = branchesOf(statement).slice(0, 1).flatMap(contentsOf).some(isJump);
  const { operator: own, parts } = partsOf(source, condition);
  const bracketsParts = parts.some(
    (part) => withoutBrackets(source, part).from > part.from && piecesOf(source, part).length === 1,
  );
  const present = new Set(piecesOf(source, condition).map((piece) => source.inline(piece)));
  const draftsFor = (check: Check, operator: '&&' | '||'): Draft[] => {
    const bare = operator === '&&' ? check.holds : check.fails;
    const clause = (): string =>
      bracketsParts && / [<>=!]=? | instanceof /.test(bare) && !bare.startsWith('!(')
        ? `(${bare})`
        : operandOf(bare, operator);
    const { subject } = check;
    const protects = subject?.use === 'dereferenced';
    const draft = (span: TokenSpan, text: () => string, ...traits: Draft['traits']): Draft => ({
      origin: 'added clause',
      traits: [
        'clause',
        operator === '&&' ? 'and' : 'or',
        operator === '||' && leaves && 'orLeaves',
        own !== undefined && own !== operator && 'mixed',
        ...traits,
        ...check.traits,
      ],
      edits: () => withImports(spot, replacing(source, span, text())),
    });
    const whole = (): string => operandOf(source.written(condition), operator);
    const between = own === operator ? parts.slice(1) : [];
    return [
      draft(
        condition,
        () => `${clause()} ${operator} ${whole()}`,
        protects ? 'clauseProtects' : 'clauseFirst',
      ),
      draft(
        condition,
        () => `${whole()} ${operator} ${clause()}`,
        protects && check.traits.includes('null') ? 'clauseTooLate' : 'clauseLast',
      ),
      ...between.map((part) => {
        const isItsOwn = protects && subject.from >= part.from && subject.to <= part.to;
        return draft(
          part,
          () => `${clause()} ${operator} ${source.written(part)}`,
          isItsOwn ? 'clauseProtects' : 'clauseBetween',
        );
      }),
    ];
  };
  return checksAt(spot)
    .filter(
      ({ fails, holds, subject }) =>
        !present.has(fails) && !present.has(holds) && subject?.use !== 'assigned',
    )
    .flatMap((check) => [...draftsFor(check, '&&'), ...draftsFor(check, '||')]);
}

function draftDropped({ source }: Spot, condition: TokenSpan): Draft[] {
  return piecesOf(source, condition).flatMap((piece) => {
    const { operator, parts } = partsOf(source, piece);
    if (!operator) return [];
    return parts.map((part, index): Draft => {
      const kept = parts[index === 0 ? 1 : index - 1];
      const both = { from: Math.min(part.from, kept.from), to: Math.max(part.to, kept.to) };
      return {
        origin: 'dropped clause',
        traits: ['dropClause', parts.length > 2 && 'oneOfMany'],
        edits: () => [replacing(source, both, source.written(kept))],
      };
    });
  });
}

export function draftClauses(spot: Spot): Draft[] {
  const condition = conditionAt(spot);
  return condition ? [...draftAdded(spot, condition), ...draftDropped(spot, condition)] : [];
}
