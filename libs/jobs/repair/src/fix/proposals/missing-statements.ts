// A call, an assignment, a jump or a label that was forgotten.
import { PRIMITIVE, type Variable } from '@faultline/java';
import { isInLoop, neutralValuesOf } from './spot/exits';
import { isJump, neighbourOf } from './spot/source';
import { type Draft, filling, type Gap, gapsAt, type Spot } from './spot/spot';
import { methodsOf } from './spot/subjects';
import type { Trait } from './spot/weights';

const MAX_LABELS = 20;
const USUAL_CALLS: [RegExp, string[]][] = [
  [/(?:List|Set|Map|Collection|Queue|Deque|Stack)$/, ['clear()']],
  [/(?:Writer|OutputStream)$/, ['flush()', 'close()']],
  [/(?:Reader|InputStream|Channel|Socket|Connection|Statement|ResultSet)$/, ['close()']],
  [/^StringBu(?:ilder|ffer)$/, ['setLength(0)']],
];

type Found = [text: string, ...traits: Draft['traits']];

function assignmentsAt({ variables, used, source, function: owner }: Spot): Found[] {
  const body = owner.body ? source.variablesIn(owner.body) : [];
  const fields = (owner.owner?.fields ?? []).filter(({ isStatic }) => isStatic || !owner.isStatic);
  const isOpen = ({ modifiers, kind }: Variable): boolean =>
    !modifiers.includes('final') && /^(?:field|local)$/.test(kind);
  const stored = owner.parameters.flatMap(({ name, type }) =>
    fields
      .filter((field) => field.type?.text === type?.text && isOpen(field))
      .filter((field) => field.name === name || !body.includes(name))
      .map((field): Found => [
        `${field.name === name ? 'this.' : ''}${field.name} = ${name};`,
        'storeParameter',
        !body.includes(name) && 'unusedParameter',
      ]),
  );
  const reset = [...variables.values()].filter(isOpen).flatMap(({ name, type }) => {
    const nearness = used.has(name) ? 'sharesName' : body.includes(name) && 'nameInFunction';
    const values = neutralValuesOf(type?.simpleName ?? '').slice(0, type?.text === 'boolean' ? 2 : 1);
    const steps = /^(?:int|long)$/.test(type?.text ?? '') ? ['++', '--'] : [];
    return [
      ...values.map((value): Found => [
        `${name} = ${value};`,
        type?.text === 'boolean' ? 'setFlag' : 'reset',
        nearness,
      ]),
      ...steps.map((step): Found => [`${name}${step};`, 'count', nearness]),
    ];
  });
  return [...stored, ...reset];
}

function callsAt({ source, others, variables, used, function: owner }: Spot): Found[] {
  const actions = [source, ...others]
    .flatMap((each) => [...methodsOf(each).values()].flat())
    .filter((each) => each !== owner && each.returnType?.text === 'void' && each.parameters.length < 2);
  const calls = (receiver: string, methods: typeof actions, trait: Trait): Found[] =>
    methods.flatMap(({ name, parameters: [parameter] }) => {
      const given = parameter
        ? [...used].filter((each) => variables.get(each)?.type?.text === parameter.type?.text)
        : [''];
      return given.map((argument): Found => [
        `${receiver}${name}(${argument});`,
        trait,
        parameter && 'withArgument',
      ]);
    });
  const own = actions.filter((each) => each.owner === owner.owner && (each.isStatic || !owner.isStatic));
  const onVariables = [...variables.values()].flatMap(({ name, type }): Found[] => {
    if (!type || PRIMITIVE.test(type.text)) return [];
    const usual = USUAL_CALLS.find(([types]) => types.test(type.simpleName))?.[1] ?? [];
    const declared = actions.filter(
      (each) => each.owner?.name === type.simpleName && !each.modifiers.includes('private'),
    );
    return [
      ...usual.map((call): Found => [`${name}.${call};`, 'usualCall', used.has(name) && 'sharesName']),
      ...(used.has(name) ? calls(`${name}.`, declared, 'memberCall') : []),
    ];
  });
  return [...calls('', own, 'ownCall'), ...onVariables];
}

function jumpsIn({ side, spot }: Gap): Found[] {
  const { statement, function: owner } = spot;
  if (side === 'before' || neighbourOf(statement, 1) || statement.to + 1 === owner.body?.to) return [];
  if (statement.block?.kind === 'case') return [['break;', 'endCase']];
  const jumps = [
    ...(isInLoop(spot) ? ['break;', 'continue;'] : []),
    ...((owner.returnType?.text ?? 'void') === 'void' ? ['return;'] : []),
  ];
  return jumps.map((text) => [text, 'endBlock']);
}

/** Labels that the file's other switches have beside ours, and the constants of an enum that ours leaves out. */
function draftLabels({ source, others, statement }: Spot): Draft[] {
  const group = statement.kind === 'switch' ? undefined : statement.block;
  if (group?.kind !== 'case' || !group.parent || source.unit.tokens[group.from - 1].line === group.firstLine)
    return [];
  const labelsIn = (span: { from: number; to: number }): string[] =>
    source
      .tokensIn(span, (at) => source.texts[at] === 'case')
      .map((at) => source.inline({ from: at + 1, to: source.texts.indexOf(':', at) }))
      .filter((label) => /^\S+$/.test(label));
  const own = new Set(labelsIn(group.parent));
  const families = [
    ...source.structure.statements.filter(({ kind }) => kind === 'switch').map(labelsIn),
    ...[source, ...others].flatMap(({ structure }) =>
      structure.types.all.map(({ fields }) =>
        fields.filter(({ kind }) => kind === 'enum-constant').map(({ name }) => name),
      ),
    ),
  ];
  const missing = families
    .filter((labels) => labels.some((label) => own.has(label)))
    .flat()
    .filter((label) => !own.has(label));
  const isDefault = source.texts[group.from] === 'default';
  return [...new Set(isDefault ? [] : missing)].slice(0, MAX_LABELS).map((label) => ({
    origin: 'added case',
    traits: ['label'],
    edits: () => [
      {
        line: group.firstLine + Number(group.children[0].firstLine > group.firstLine),
        remove: 0,
        insert: [`${source.indentOf(group.firstLine)}case ${label}:`],
      },
    ],
  }));
}

export function draftMissingStatements(spot: Spot): Draft[] {
  const { source, statement } = spot;
  const beside = new Set(
    statement.block?.children.filter((each) => !isJump(each)).map((each) => source.inline(each)),
  );
  const inserted = gapsAt(spot).flatMap((gap) =>
    [...assignmentsAt(gap.spot), ...callsAt(gap.spot), ...jumpsIn(gap)].map(([text, ...traits]): Draft => ({
      origin: 'inserted statement',
      traits: ['missing', ...traits, beside.has(text) && 'alreadyThere'],
      edits: () => filling(gap, [text]),
    })),
  );
  return [...inserted, ...draftLabels(spot)];
}
