// A statement or a clause once more, for the field or constant that was left out.
import type { TokenSpan } from '@faultline/java';
import { conditionAt } from './clauses';
import { partsOf, withoutBrackets } from './spot/conditions';
import { replacing } from './spot/rewrite';
import { neighbourOf, type Source } from './spot/source';
import { type Draft, filling, gapsAt, type Spot } from './spot/spot';

const MAX_SIBLINGS = 12;

interface Analogue {
  text: string;
  traits: Draft['traits'];
}

const accessorOf = (name: string): RegExp =>
  new RegExp(`^(get|set|is)${capitalised(name).replaceAll('$', '\\$')}$`);
const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** `copy.setName(name);` gives `copy.setAge(age);`, if the function does not name `age`. */
function byField({ source, function: owner }: Spot, span: TokenSpan): Analogue[] {
  const { texts } = source;
  const fields = owner.owner?.fields.filter(({ isStatic }) => !isStatic) ?? [];
  const words = texts.slice(span.from, span.to);
  const body = new Set(
    texts
      .slice(owner.body?.from, owner.body?.to)
      .flatMap((text) => [text, text.replace(/^(?:get|set|is)/, '')]),
  );
  const isNamed = (name: string): boolean => body.has(name) || body.has(capitalised(name));
  const absent = fields.filter(({ name }) => !isNamed(name));
  const share = absent.length <= fields.length / 2 && 'fewLeftOut';
  return fields.flatMap((field) => {
    const accessor = accessorOf(field.name);
    const count = words.filter((word) => word === field.name || accessor.test(word)).length;
    if (count === 0) return [];
    return absent
      .flatMap(({ name, type }): Analogue[] => {
        const isAlike = type?.text === field.type?.text;
        if (!isAlike && count < 2) return [];
        const textAt = (at: number): string =>
          texts[at] === field.name
            ? name
            : texts[at].replace(accessor, (_, verb: string) => verb + capitalised(name));
        return [
          { text: source.inline(span, textAt), traits: ['otherField', share, count > 1 && 'fieldTwice'] },
        ];
      })
      .slice(0, MAX_SIBLINGS);
  });
}

/** What else the file has where this token stands: other constants of its class, other characters, other types. */
function siblingsOf(source: Source, at: number): string[] {
  const { texts } = source;
  const family =
    [/^'/, /^[A-Z][A-Z_\d]+$/].find((each) => each.test(texts[at])) ??
    (texts[at - 1] === 'instanceof' && /^[A-Z]/);
  if (!family) return [];
  const context = (each: number): string =>
    texts[each - 1] === '.' ? texts[each - 2] : texts[each - 1].replace(/^(?:[=!]=|case)$/, '==');
  const places = source.tokensIn(
    { from: 2, to: texts.length },
    (each) => family.test(texts[each]) && context(each) === context(at),
  );
  return [...new Set(places.sort((a, b) => Math.abs(a - at) - Math.abs(b - at)).map((each) => texts[each]))];
}

function byConstant({ source }: Spot, span: TokenSpan, around: TokenSpan): Analogue[] {
  const present = new Set(source.texts.slice(around.from, around.to));
  return source
    .tokensIn(span, () => true)
    .flatMap((at) =>
      siblingsOf(source, at)
        .filter((text) => !present.has(text))
        .slice(0, MAX_SIBLINGS)
        .map((text, index): Analogue => ({
          text: source.inline(span, (each) => (each === at ? text : source.texts[each])),
          traits: ['otherConstant', index > 2 && 'farConstant'],
        })),
    );
}

function draftClauses(spot: Spot): Draft[] {
  const { source } = spot;
  const condition = conditionAt(spot);
  if (!condition) return [];
  const { operator, parts } = partsOf(source, condition);
  const last = parts[parts.length - 1];
  const { from, to } = withoutBrackets(source, last);
  const isNegative = source.texts[from] === '!' || source.texts.slice(from, to).includes('!=');
  const joint = operator ?? (isNegative ? '&&' : '||');
  return [...byField(spot, last), ...byConstant(spot, last, condition)].map(({ text, traits }) => ({
    origin: 'added clause',
    traits: ['analogousClause', ...traits],
    edits: () => [replacing(source, last, `${source.written(last)} ${joint} ${text}`)],
  }));
}

export function draftAnalogues(spot: Spot): Draft[] {
  const { statement } = spot;
  const statements = gapsAt(spot).flatMap((gap) => {
    const model = gap.side === 'after' ? statement : (neighbourOf(statement, -1) ?? statement);
    if (model.kind !== 'expression' || model.children.length > 0) return [];
    return [...byField(spot, model), ...byConstant(spot, model, statement.block ?? model)].map(
      ({ text, traits }): Draft => ({
        origin: 'inserted statement',
        traits: ['analogousStatement', ...traits],
        edits: () => filling(gap, [text]),
      }),
    );
  });
  return [...statements, ...draftClauses(spot)];
}
