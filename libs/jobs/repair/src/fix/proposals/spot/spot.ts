import type { Edit } from '@faultline/findings';
import type { FunctionDeclaration, Statement, Variable } from '@faultline/java';
import type { Clues, FixPlace } from '../proposal';
import { importsFor } from './imports';
import { inserting, type Side } from './rewrite';
import { headOf, isJump, type Source, sourceOf } from './source';
import type { Trait } from './weights';

const MAX_OTHERS = 12;

/** A proposal before it is weighed. Most are never written out. */
export interface Draft {
  origin: string;
  traits: (Trait | false | undefined)[];
  edits: () => Edit[];
  deletes?: boolean;
}

/** A statement that a fix may change or put something beside. */
export interface Spot {
  source: Source;
  others: Source[];
  clues: Clues;
  statement: Statement;
  function: FunctionDeclaration;
  /** By name, nearest first. */
  variables: Map<string, Variable>;
  /** The variables that the statement itself names. */
  used: Set<string>;
}

/** Where a statement can be put, with the variables that are in scope there. */
export interface Gap {
  side: Side;
  spot: Spot;
}

/** Without the locals that have no value yet, which Java forbids reading. */
function variablesAt(source: Source, token: number): Map<string, Variable> {
  const { structure, texts } = source;
  const hasValue = ({ kind, initializer, name, at }: Variable): boolean =>
    kind !== 'local' ||
    Boolean(initializer) ||
    source.tokensIn({ from: at, to: token }, (each) => texts[each] === name && texts[each + 1] === '=')
      .length > 0;
  return new Map(
    structure
      .variablesAt({ token })
      .filter(hasValue)
      .map((each) => [each.name, each]),
  );
}

export const movedTo = (spot: Spot, statement: Statement): Spot => ({
  ...spot,
  statement,
  variables: variablesAt(spot.source, statement.from),
});

/** One for each statement that starts on the line, or else for the one that goes on there. */
export function spotsAt({ file, line, clues, others }: FixPlace): Spot[] {
  const source = sourceOf(file);
  const { structure } = source;
  const isPlain = ({ kind }: Statement): boolean => kind !== 'block' && kind !== 'case';
  const starting = structure.statementsOn(line).filter(isPlain);
  const around = structure.statementAt({ line });
  const header = structure.functions.find(({ at, body }) => body && structure.tokens[at].line === line);
  const first = header?.body && structure.statementAt({ token: header.body.from })?.children[0];
  const closed = around?.kind === 'block' && around.lastLine === line ? around.children.at(-1) : undefined;
  const otherwise = first ?? closed ?? (around?.kind === 'case' ? around.children[0] : around);
  const statements = starting.length > 0 ? starting.slice(0, 3) : otherwise ? [otherwise] : [];
  const otherSources = others
    .filter(({ unit }) => unit !== file.unit)
    .slice(0, MAX_OTHERS)
    .map(sourceOf);
  return statements.filter(isPlain).flatMap((statement) => {
    if (!statement.function) return [];
    const variables = variablesAt(source, statement.from);
    const used = new Set(source.variablesIn(headOf(statement)));
    return [
      { source, others: otherSources, clues, statement, function: statement.function, variables, used },
    ];
  });
}

export const isElseIf = ({ source, statement }: Spot): boolean =>
  statement.kind === 'if' && source.texts[statement.from - 1] === 'else';

/** Whether it is a statement of its own, and not a part that the statement around it cannot do without. */
export const standsAlone = (spot: Spot): boolean =>
  Boolean(spot.statement.block) ||
  (!isElseIf(spot) && /^(?:if|for|for-each|while)$/.test(spot.statement.parent?.kind ?? ''));

export function gapsAt(spot: Spot): Gap[] {
  const { statement, source } = spot;
  if (!standsAlone(spot)) return [];
  const gaps: Gap[] = statement.kind === 'constructor-call' ? [] : [{ side: 'before', spot }];
  if (isJump(statement)) return gaps;
  const variables = /^(?:declaration|expression)$/.test(statement.kind)
    ? variablesAt(source, statement.to - 1)
    : spot.variables;
  const declared = source.structure.variables.filter(
    ({ kind, from, initializer }) => kind === 'local' && initializer && from === statement.from,
  );
  const all = new Map([...declared.map((each) => [each.name, each] as const), ...variables]);
  return [...gaps, { side: 'after', spot: { ...spot, variables: all } }];
}

/** Before the first statement of the function, unless the spot is that statement. */
export function startOf(spot: Spot): Gap | undefined {
  const { body } = spot.function;
  const block = body && spot.source.structure.statementAt({ token: body.from });
  const first = block?.kind === 'block' && block.children.find(({ kind }) => kind !== 'constructor-call');
  return first && first.from < spot.statement.from
    ? { side: 'before', spot: movedTo(spot, first) }
    : undefined;
}

export const withImports = ({ source, others }: Spot, edit: Edit): Edit[] => [
  ...importsFor(source, edit.insert.join('\n'), others),
  edit,
];

export const filling = ({ side, spot }: Gap, lines: string[]): Edit[] =>
  withImports(spot, inserting(spot.source, side, spot.statement, lines));
