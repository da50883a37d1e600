// What similar code has beside a statement like this one, or in its place.
import type { Statement } from '@faultline/java';
import { isInLoop } from './spot/exits';
import { ifLines } from './spot/habits';
import { replacingLines } from './spot/rewrite';
import {
  branchesOf,
  contentsOf,
  groupedBy,
  headOf,
  isJump,
  neighbourOf,
  remembered,
  type Source,
} from './spot/source';
import { type Draft, filling, type Gap, gapsAt, type Spot, startOf, withImports } from './spot/spot';
import { type Renames, renamesBetween, shapeOf, type Transplant, transplantsOf } from './spot/transplant';

const MAX_TOKENS = 60;
const MAX_TWINS = 24;
const MAX_COPIES = 150;
const MIN_LIKENESS = 0.4;

/** Neighbouring pairs of its shape, and its names. */
function marksOf(source: Source, statement: Statement): Set<string> {
  const head = headOf(statement);
  const shape = shapeOf(source, head);
  return new Set([
    statement.kind,
    ...shape.map((text, at) => `${shape[at - 1]} ${text}`),
    ...source.variablesIn(head),
  ]);
}

const listedIn = remembered((source: Source) => {
  const listed = source.structure.statements.filter(({ block, kind }) => block && kind !== 'block');
  const marked = listed.map((statement) => ({ statement, marks: marksOf(source, statement) }));
  const namesOf = ({ statement }: (typeof marked)[number]): string[] =>
    source.tokensIn(headOf(statement), (at) => source.isName(at)).map((at) => source.texts[at]);
  return { listed, byName: groupedBy(marked, namesOf) };
});

interface Twin {
  donor: Source;
  statement: Statement;
  likeness: number;
}

function twinsOf({ source, others, statement }: Spot): Twin[] {
  const own = marksOf(source, statement);
  const names = source.tokensIn(headOf(statement), (at) => source.isName(at)).map((at) => source.texts[at]);
  return [source, ...others]
    .flatMap((donor) =>
      [...new Set(names.flatMap((name) => listedIn(donor).byName.get(name) ?? []))].map(
        ({ statement: other, marks }) => {
          let shared = 0;
          for (const mark of marks) if (own.has(mark)) shared++;
          return { donor, statement: other, likeness: shared / (own.size + marks.size - shared) };
        },
      ),
    )
    .filter((twin) => twin.statement !== statement && twin.likeness >= MIN_LIKENESS)
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, MAX_TWINS);
}

/** A simple statement, or an `if` around simple ones, laid out as this file would. */
function linesFor({ source }: Spot, donor: Source, statement: Statement, { textAt }: Transplant): string[] {
  if (statement.kind !== 'if' || !statement.condition) return [donor.inline(statement, textAt)];
  const body = contentsOf(statement.children[0]).map((each) => donor.inline(each, textAt));
  return ifLines(source, donor.inline(statement.condition, textAt), body);
}

const isSimple = ({ kind, children }: Statement): boolean =>
  children.length === 0 && /^(?:expression|return|throw|break|continue)$/.test(kind);

function fitsIn(spot: Spot, statement: Statement): boolean {
  const isShortIf =
    statement.kind === 'if' && statement.children.length === 1 && branchesOf(statement).length === 1;
  const parts = isShortIf ? contentsOf(statement.children[0]) : [statement];
  const returnsAlike = statement.function?.returnType?.text === spot.function.returnType?.text;
  const isFit = (part: Statement): boolean =>
    isSimple(part) &&
    (part.kind !== 'return' || returnsAlike) &&
    (!/^(?:break|continue)$/.test(part.kind) || isInLoop(spot));
  return statement.to - statement.from <= MAX_TOKENS && parts.length > 0 && parts.every(isFit);
}

const linesInFunction = remembered(({ source, function: owner }: Spot) => {
  const own = listedIn(source).listed.filter(
    (each) => each.function === owner && each.to - each.from <= MAX_TOKENS,
  );
  return new Map(own.map((each) => [source.keyOf(each), each]));
});

function borrow(
  gap: Gap,
  donor: Source,
  statement: Statement | undefined,
  traits: Draft['traits'],
  renames?: Renames,
): Draft[] {
  const { spot } = gap;
  if (!statement || isJump(statement) || !fitsIn(spot, statement)) return [];
  const target = statement.from + (donor.texts[statement.from] === 'this' ? 2 : 0);
  const setsFinal = ({ textAt }: Transplant): boolean =>
    donor.texts[target + 1] === '=' &&
    Boolean(spot.variables.get(textAt(target))?.modifiers.includes('final'));
  return transplantsOf(spot, donor, statement, renames)
    .filter((each) => !setsFinal(each))
    .map((transplant) => {
      const key = donor
        .tokensIn(statement, () => true)
        .map(transplant.textAt)
        .join(' ');
      const same = linesInFunction(spot).get(key);
      return {
        origin: 'statement from similar code',
        traits: [
          ...traits,
          transplant.isGuessed && 'renamed',
          statement.kind === 'if' && 'borrowedIf',
          transplant.names.length === 0 && 'namesNothing',
          transplant.names.some((name) => spot.used.has(name)) && 'sharesName',
          same && (same.block === spot.statement.block ? 'alreadyThere' : 'inOtherBranch'),
        ],
        edits: () => filling(gap, linesFor(spot, donor, statement, transplant)),
      };
    });
}

function draftBeside(gap: Gap, { donor, statement: twin, likeness }: Twin): Draft[] {
  const { spot } = gap;
  const step = gap.side === 'before' ? -1 : 1;
  const renames = renamesBetween(donor, headOf(twin), spot, headOf(spot.statement));
  const shapeAt = (source: Source, statement?: Statement): string =>
    statement ? shapeOf(source, headOf(statement)).join(' ') : '';
  const ours = shapeAt(spot.source, neighbourOf(spot.statement, step));
  const traits: Draft['traits'] = [likeness === 1 ? 'sameTwin' : likeness < 0.65 && 'looseTwin'];
  const closes = shapeAt(donor, neighbourOf(twin, 2 * step)) === ours;
  return [
    ...borrow(
      gap,
      donor,
      neighbourOf(twin, step),
      ['besideTwin', ...traits, closes && 'sameNeighbours'],
      renames,
    ),
    ...borrow(gap, donor, neighbourOf(twin, 2 * step), ['nearTwin', ...traits], renames),
  ];
}

function draftInstead(
  spot: Spot,
  donor: Source,
  other: Statement,
  traits: Draft['traits'],
  renames?: Renames,
): Draft[] {
  const { source, statement } = spot;
  if (!isSimple(statement) || other.kind !== statement.kind || !fitsIn(spot, other)) return [];
  return transplantsOf(spot, donor, other, renames).map((transplant) => ({
    origin: 'statement from similar code',
    traits: [...traits, transplant.isGuessed && 'renamed'],
    edits: () =>
      withImports(spot, replacingLines(source, statement, linesFor(spot, donor, other, transplant))),
  }));
}

/** What other functions do first with a parameter like one of ours, as their way to validate it. */
function draftOpenings(spot: Spot): Draft[] {
  const start = startOf(spot);
  const gap = start ?? gapsAt(spot).find(({ side }) => side === 'before');
  if (!gap) return [];
  const used = new Set([...spot.used, ...spot.function.parameters.map(({ name }) => name)]);
  const here: Gap = { side: 'before', spot: { ...gap.spot, used } };
  const { source, clues } = spot;
  return listedIn(source).listed.flatMap((each) => {
    const isOpening =
      each.block?.from === each.function?.body?.from && !neighbourOf(each, -2) && neighbourOf(each, 1);
    if (!isOpening || each.function === spot.function) return [];
    const validates =
      /\b(?:throw|Validate|Assert|Preconditions|(?:check|require|validate|ensure|verify|assert)\w*)\b/.test(
        source.keyOf(each),
      );
    const isExpected = validates && clues.expectedExceptions.length > 0;
    return borrow(here, source, each, [
      'opening',
      start && 'awayFromLine',
      validates && 'validates',
      isExpected && 'expectedException',
    ]);
  });
}

/** Whether both the statement and the gap open their blocks, or both close them. */
function sitsAlike(statement: Statement, { side, spot }: Gap): boolean {
  const [previous, next] =
    side === 'before'
      ? [neighbourOf(spot.statement, -1), spot.statement]
      : [spot.statement, neighbourOf(spot.statement, 1)];
  const closes = (following?: Statement): boolean => !following || isJump(following);
  return (!previous && !neighbourOf(statement, -1)) || (closes(next) && closes(neighbourOf(statement, 1)));
}

export function draftBorrowedStatements(spot: Spot): Draft[] {
  const { source, statement } = spot;
  const gaps = gapsAt(spot);
  const twins = twinsOf(spot);
  const nearest = listedIn(source)
    .listed.filter((each) => each !== statement && (each.kind === 'expression' || each.kind === 'if'))
    .sort((a, b) => Math.abs(a.from - statement.from) - Math.abs(b.from - statement.from))
    .slice(0, MAX_COPIES);
  return [
    ...gaps.flatMap((gap) => twins.flatMap((twin) => draftBeside(gap, twin))),
    ...twins.flatMap(({ donor, statement: twin, likeness }) =>
      draftInstead(
        spot,
        donor,
        twin,
        ['instead', likeness < 0.65 && 'looseTwin'],
        renamesBetween(donor, twin, spot, statement),
      ),
    ),
    ...draftOpenings(spot),
    ...gaps.flatMap((gap) =>
      nearest.flatMap((each) =>
        borrow(gap, source, each, [
          'copy',
          sitsAlike(each, gap) && 'sitsAlike',
          each.function?.name === spot.function.name && each.function !== spot.function && 'inOverload',
        ]),
      ),
    ),
  ];
}
