// The conditions that the project tests elsewhere, in the names of this place.
import type { Statement, TokenSpan } from '@faultline/java';
import type { Check } from './check';
import { negationOf, piecesOf } from './conditions';
import { branchesOf, contentsOf, headOf, isJump, remembered, type Source } from './source';
import type { Spot } from './spot';
import { renamesBetween, shapeOf, transplantsOf } from './transplant';

const MAX_CONDITION_TOKENS = 24;

interface Tested extends TokenSpan {
  statement: Statement;
  /** The shapes of the other parts of its condition, and of the statement that it protects. */
  company: Map<string, TokenSpan>;
  leaves: boolean;
}

const testedIn = remembered((source: Source): Tested[] =>
  source.structure.statements.flatMap((statement) => {
    const isBoolean = statement.kind === 'return' && statement.function?.returnType?.text === 'boolean';
    const condition = isBoolean ? statement.expression : statement.condition;
    if (!condition || /^(?:switch|for)$/.test(statement.kind)) return [];
    const pieces = piecesOf(source, condition);
    const body = branchesOf(statement).slice(0, 1).flatMap(contentsOf);
    const around = [...pieces, ...body.slice(0, 1).map(headOf)].filter(({ from, to }) => to - from > 3);
    const shapes = around.map((each) => [shapeOf(source, each).join(' '), each] as const);
    return pieces
      .filter(({ from, to }) => to - from <= MAX_CONDITION_TOKENS)
      .filter((piece) => !/^(?:true|false)$|(?:^| )(?:=|\+\+|--) /.test(source.keyOf(piece)))
      .map((piece) => ({
        from: piece.from,
        to: piece.to,
        statement,
        company: new Map(shapes.filter(([, { from, to }]) => to <= piece.from || from >= piece.to)),
        leaves: body.some(isJump),
      }));
  }),
);

export function checksFrom(spot: Spot, donor: Source): Check[] {
  const { source, statement } = spot;
  const own = piecesOf(
    source,
    statement.kind === 'return' && statement.expression ? statement.expression : headOf(statement),
  );
  const shapes = own.map((piece) => shapeOf(source, piece).join(' '));
  return testedIn(donor).flatMap((tested) => {
    if (tested.statement === statement) return [];
    const shared = shapes.findIndex((shape) => tested.company.has(shape));
    const theirs = tested.company.get(shapes[shared]);
    if (!theirs && donor !== source) return [];
    const renames = theirs && renamesBetween(donor, theirs, spot, own[shared]);
    return transplantsOf(spot, donor, tested, renames).flatMap(({ textAt, names, isGuessed }): Check[] => {
      const [text, opposite] = [donor.inline(tested, textAt), negationOf(donor, tested, textAt)];
      const traits: Check['traits'] = [
        'borrowed',
        theirs && 'sameCompany',
        isGuessed && 'renamed',
        names.some((name) => spot.used.has(name)) && 'sharesName',
        tested.statement.function === spot.function && 'sameFunction',
        /&&|\|\|/.test(text) && 'compound',
      ];
      const [fails, holds] = tested.leaves ? [text, opposite] : [opposite, text];
      return [
        { fails, holds, traits },
        { fails: holds, holds: fails, traits: [...traits, 'reversed'] },
      ];
    });
  });
}
