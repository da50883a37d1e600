// What a fix may test, from the types of a statement's values and from the conditions of the file.
import { PRIMITIVE, type Statement, type TokenSpan } from '@faultline/java';
import { negationOf, piecesOf } from './conditions';
import { branchesOf, contentsOf, headOf, isJump, remembered, type Source } from './source';
import type { Draft, Spot } from './spot';
import { isUsableAt, type Subject, subjectsOf } from './subjects';
import { renamesBetween, shapeOf, transplantsOf } from './transplant';
import type { Trait } from './weights';

const MAX_CONDITION_TOKENS = 24;
const MAX_IDLE_VARIABLES = 12;
const SIZED = /(?:List|Set|Map|Collection|Queue|Deque|Stack|Vector)$/;
const TEXT = /^(?:String|CharSequence|StringBuilder|StringBuffer)$/;
export const NUMBER = /^(?:byte|short|int|long|float|double)$/;

export interface Check {
  /** True where the statement should not run, and its opposite. */
  fails: string;
  holds: string;
  traits: Draft['traits'];
  subject?: Subject;
  /** For a message: `must not be null`. */
  demand?: string;
}

type Test = [trait: Trait, fails: string, holds: string, demand: string];

function testsOf(text: string, type = ''): Test[] {
  if (type === 'boolean')
    return [
      ['flag', text, `!${text}`, 'must be false'],
      ['flag', `!${text}`, text, 'must be true'],
    ];
  if (NUMBER.test(type))
    return [
      ['zero', `${text} == 0`, `${text} != 0`, 'must not be zero'],
      ['negative', `${text} < 0`, `${text} >= 0`, 'must not be negative'],
      ['notPositive', `${text} <= 0`, `${text} > 0`, 'must be positive'],
      ['minusOne', `${text} == -1`, `${text} != -1`, 'must not be -1'],
    ];
  if (PRIMITIVE.test(type) || type === 'void') return [];
  const isNull: Test = ['null', `${text} == null`, `${text} != null`, 'must not be null'];
  const empty: [string, string][] = [];
  if (SIZED.test(type) || type === 'String') empty.push([`${text}.isEmpty()`, `!${text}.isEmpty()`]);
  const size = type.endsWith('[]') ? 'length' : TEXT.test(type) ? 'length()' : undefined;
  if (size) empty.push([`${text}.${size} == 0`, `${text}.${size} > 0`]);
  return [
    isNull,
    ...empty.flatMap(([fails, holds]): Test[] => [
      ['empty', fails, holds, 'must not be empty'],
      ['nullOrEmpty', `${isNull[1]} || ${fails}`, `${isNull[2]} && ${holds}`, 'must not be null or empty'],
    ]),
  ];
}

/** Those that the way in which the value is used calls for: an index, a cast, a division. */
function testsOfUse(source: Source, { from, to, text }: Subject): Test[] {
  const { texts, partners } = source;
  const tests: Test[] = [];
  const method = texts[to] === '.' && texts[to + 2] === '(' ? texts[to + 1] : '';
  const size = texts[to] === '[' ? 'length' : /^(?:charAt|substring)$/.test(method) ? 'length()' : 'size()';
  const open = texts[to] === '[' ? to : to + 2;
  const isList =
    /^(?:get|remove)$/.test(method) && /List$/.test(source.declarationOf(to - 1)?.type?.simpleName ?? '');
  if (size !== 'size()' || isList) {
    const comma = source
      .outermostIn({ from: open + 1, to: partners[open] })
      .findLast((at) => texts[at] === ',');
    const [index, limit] = [
      source.inline({ from: (comma ?? open) + 1, to: partners[open] }),
      `${text}.${size}`,
    ];
    const range = 'is out of range';
    if (/^\d+$/.test(index))
      tests.push(['bounds', `${limit} <= ${index}`, `${limit} > ${index}`, 'is too short']);
    else if (index && !/\+\+|--/.test(index))
      tests.push(
        ['bounds', `${index} >= ${limit}`, `${index} < ${limit}`, range],
        ['bothBounds', `${index} < 0 || ${index} >= ${limit}`, `${index} >= 0 && ${index} < ${limit}`, range],
      );
  }
  const cast = texts[from - 1] === ')' && texts[to] !== '.' ? partners[from - 1] : undefined;
  if (cast !== undefined && /^[A-Z]\w/.test(texts[cast + 1]) && !source.isName(cast - 1)) {
    const type = source.inline({ from: cast + 1, to: from - 1 }).replace(/<.*>/, '');
    tests.push([
      'instance',
      `!(${text} instanceof ${type})`,
      `${text} instanceof ${type}`,
      `must be a ${type}`,
    ]);
  }
  if (/^[/%]=?$/.test(texts[from - 1]) && texts[to] !== '.')
    tests.push(['divisor', `${text} == 0`, `${text} != 0`, 'must not be zero']);
  return tests;
}

function cluedBy({ clues }: Spot, trait: Trait): boolean {
  const thrown = clues.thrownExceptions.join();
  if (thrown.includes('NullPointer')) return trait === 'null' || trait === 'nullOrEmpty';
  if (/OutOfBounds|NoSuchElement|NegativeArray/.test(thrown))
    return /ounds|mpty|negative|minusOne/.test(trait);
  return (
    (thrown.includes('ClassCast') && trait === 'instance') ||
    (thrown.includes('Arithmetic') && trait === 'divisor')
  );
}

function checksByType(spot: Spot): Check[] {
  const { source } = spot;
  const ofSubjects = subjectsOf(spot)
    .filter((subject) => isUsableAt(spot, subject))
    .flatMap((subject) =>
      [...testsOfUse(source, subject), ...testsOf(subject.text, subject.type)].map(
        ([trait, fails, holds, demand]): Check => {
          const isClued = cluedBy(spot, trait) && (trait !== 'null' || subject.use !== 'passed');
          const isParameter = spot.variables.get(subject.text)?.kind === 'parameter';
          const traits = [
            trait,
            subject.use,
            subject.isCall && 'ofCall',
            isParameter && 'ofParameter',
            isClued && 'clued',
          ] as const;
          return { fails, holds, demand, subject, traits: [...traits] };
        },
      ),
    );
  const idle = [...spot.variables.values()].filter(({ name, isStatic }) => !spot.used.has(name) && !isStatic);
  const ofIdle = idle
    .filter(({ type }, index) => index < MAX_IDLE_VARIABLES || type?.text === 'boolean')
    .flatMap(({ name, type, kind }) =>
      testsOf(name, type?.simpleName).map(([trait, fails, holds, demand]): Check => {
        const traits: Check['traits'] = [
          trait,
          kind === 'field' ? 'idleField' : 'idleLocal',
          kind === 'parameter' && 'ofParameter',
        ];
        return { fails, holds, demand, traits };
      }),
    );
  return [...ofSubjects, ...ofIdle];
}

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
      .filter((piece) => !/^(?:true|false)$|(?:^| )(?:=|\+\+|--) /.test(`${source.keyOf(piece)}`))
      .map((piece) => ({
        from: piece.from,
        to: piece.to,
        statement,
        company: new Map(shapes.filter(([, { from, to }]) => to <= piece.from || from >= piece.to)),
        leaves: body.some(isJump),
      }));
  }),
);

function checksFrom(spot: Spot, donor: Source): Check[] {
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

/** The conditions that were tested on the way to the statement, which it would be idle to test again. */
function settledAt({ source, statement }: Spot): Set<string> {
  const settled = new Set<string>();
  for (let inner: Statement | undefined = statement; inner; inner = inner.parent) {
    const { from } = inner;
    const guards = (inner.block?.children ?? []).filter(
      (each) => each.to <= from && each.kind === 'if' && branchesOf(each).flatMap(contentsOf).some(isJump),
    );
    for (const { condition } of [inner, ...guards])
      for (const piece of condition ? piecesOf(source, condition) : []) settled.add(source.inline(piece));
  }
  return settled;
}

export const checksAt = remembered((spot: Spot): Check[] => {
  const settled = settledAt(spot);
  const found = new Map<string, Check>();
  for (const check of [
    ...checksByType(spot),
    ...[spot.source, ...spot.others].flatMap((each) => checksFrom(spot, each)),
  ]) {
    const first = found.get(check.fails);
    const isSettled = settled.has(check.fails) || settled.has(check.holds);
    const add = (trait: Trait): unknown => first?.traits.includes(trait) || first?.traits.push(trait);
    if (!first) found.set(check.fails, { ...check, traits: [...check.traits, isSettled && 'settled'] });
    else if (check.traits.includes('dereferenced') && first.subject?.use !== 'dereferenced')
      found.set(check.fails, { ...check, traits: [...check.traits, isSettled && 'settled'] });
    else if (check.traits.includes('sameCompany') && !check.traits.includes('reversed')) add('sameCompany');
    else if (check.traits.includes('borrowed') && !check.traits.includes('renamed')) add('testedElsewhere');
  }
  return [...found.values()];
});
