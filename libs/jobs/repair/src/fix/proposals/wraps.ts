// A condition around statements, or around an expression.
import type { Statement } from '@faultline/java';
import type { Check } from './spot/check';
import { checksAt } from './spot/checks';
import { neutralValuesOf } from './spot/exits';
import { ifLines } from './spot/habits';
import { bracing, linesOf, replacing, replacingLines } from './spot/rewrite';
import { isJump, neighbourOf } from './spot/source';
import { type Draft, type Spot, standsAlone, withImports } from './spot/spot';
import { subjectsOf } from './spot/subjects';
import type { Trait } from './spot/weights';

const MAX_WRAPPED = 8;

/** Whether the code after them still compiles when the statements may be skipped. */
function canBeSkipped({ source, function: { returnType, body } }: Spot, run: Statement[]): boolean {
  const [{ from, block }, last] = [run[0], run[run.length - 1]];
  if (isJump(last) && last.to + 1 === body?.to && returnType?.text !== 'void') return false;
  if (run.some(({ kind }) => kind === 'constructor-call')) return false;
  const later = new Set(source.variablesIn({ from: last.to, to: block?.to ?? last.to }));
  const declarations = run.filter(({ kind }) => kind === 'declaration');
  if (declarations.length === 0) return true;
  return (
    !source.structure
      .localsAt({ token: last.to - 1 })
      .some(({ at, name }) => at >= from && later.has(name)) && last.kind !== 'declaration'
  );
}

function draftConditions(spot: Spot): Draft[] {
  const { source, statement } = spot;
  if (!standsAlone(spot)) return [];
  const rest = statement.block?.children.filter(({ from }) => from >= statement.from) ?? [statement];
  const runs = rest
    .slice(0, MAX_WRAPPED)
    .map((_, index) => rest.slice(0, index + 1))
    .filter((run) => canBeSkipped(spot, run));
  const namesIn = rest.map((each) => new Set(source.variablesIn(each)));
  return checksAt(spot).flatMap((check) =>
    runs.flatMap((run, index): Draft[] => {
      const last = run[run.length - 1];
      const name = check.subject?.text ?? '';
      const endsUse = namesIn.findLastIndex((names) => names.has(name)) === run.length - 1;
      const reach: Trait | undefined =
        run.length === 1
          ? 'wrapOne'
          : endsUse
            ? 'wrapUses'
            : !neighbourOf(last, 1)
              ? 'wrapRest'
              : index < 2
                ? 'wrapSome'
                : undefined;
      if (!reach) return [];
      const span = { from: statement.from, to: last.to };
      const edits: Draft['edits'] = () => {
        const lines = ifLines(
          source,
          check.holds,
          linesOf(source, span),
          run.length > 1 || statement.children.length > 0,
        );
        return withImports(
          spot,
          statement.block ? replacingLines(source, span, lines) : bracing(source, statement, lines),
        );
      };
      const kind = statement.kind === 'if' ? 'wrapIf' : isJump(statement) && 'wrapJump';
      return [{ origin: 'added condition', traits: ['wrap', reach, kind, ...check.traits], edits }];
    }),
  );
}

/** `a.b()` becomes `a == null ? null : a.b()`. */
function draftChoices(spot: Spot): Draft[] {
  const { source, statement } = spot;
  const { texts } = source;
  const subjects = subjectsOf(spot);
  const assigned = subjects.find(({ use }) => use === 'assigned');
  const whole =
    statement.kind === 'return'
      ? statement.expression
      : assigned && { from: assigned.to + 1, to: statement.to - 1 };
  const wholeType = statement.kind === 'return' ? spot.function.returnType?.simpleName : assigned?.type;
  return checksAt(spot).flatMap((check: Check) => {
    const { subject } = check;
    if (!subject || subject.use === 'assigned' || check.traits.includes('flag')) return [];
    const chain = subjects.findLast(({ from }) => from === subject.from);
    const isArgument =
      chain &&
      chain.to > subject.to &&
      /^[(,]$/.test(texts[chain.from - 1]) &&
      /^[),]$/.test(texts[chain.to]);
    const targets = [
      ...(whole && whole.from <= subject.from && statement.children.length === 0
        ? [{ span: whole, type: wholeType }]
        : []),
      ...(isArgument && chain.from !== statement.condition?.from ? [{ span: chain, type: chain.type }] : []),
    ];
    return targets.flatMap(({ span, type }) =>
      neutralValuesOf(type ?? '').flatMap((value, index) =>
        [
          `${check.fails} ? ${value} : ${source.written(span)}`,
          `${check.holds} ? ${source.written(span)} : ${value}`,
        ].map((text): Draft => ({
          origin: 'guarded expression',
          traits: ['choice', index > 0 && 'otherValue', ...check.traits],
          edits: () => withImports(spot, replacing(source, span, text)),
        })),
      ),
    );
  });
}

export const draftWraps = (spot: Spot): Draft[] => [...draftConditions(spot), ...draftChoices(spot)];
