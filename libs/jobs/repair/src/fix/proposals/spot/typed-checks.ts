// What the types of a statement's values, and the ways in which it uses them, suggest testing.
import { PRIMITIVE } from '@faultline/java';
import type { Check } from './check';
import { OPPOSITES } from './conditions';
import type { Source } from './source';
import type { Spot } from './spot';
import { isUsableAt, methodsOf, type Subject, subjectsOf } from './subjects';
import type { Trait } from './weights';

const MAX_COMPARED = 8;
const MAX_QUESTIONS = 12;
const MAX_IDLE_VARIABLES = 12;
const SIZED = /(?:List|Set|Map|Collection|Queue|Deque|Stack|Vector)$/;
const TEXT = /^(?:String|CharSequence|StringBuilder|StringBuffer)$/;
export const NUMBER = /^(?:byte|short|int|long|float|double)$/;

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

export function checksByType(spot: Spot): Check[] {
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

/** A value against the others of its type, and a number against the sizes in scope. */
function comparisonsOf(
  { variables, used, function: owner }: Spot,
  { text, type }: Subject,
): Pick<Check, 'fails' | 'holds' | 'traits'>[] {
  if (!type || type === 'boolean') return [];
  const isNumber = NUMBER.test(type);
  const peers = [...variables.values()].flatMap(({ name, type: other, isStatic }) => {
    if (!other || name === text || isStatic) return [];
    const size = other.text.endsWith('[]')
      ? 'length'
      : TEXT.test(other.text)
        ? 'length()'
        : SIZED.test(other.simpleName) && 'size()';
    const peer = other.simpleName === type ? name : type === 'int' && size && `${name}.${size}`;
    return peer && peer !== text ? [{ peer, isUsed: used.has(name) }] : [];
  });
  if (!owner.isStatic && (type === owner.owner?.name || type === 'Object'))
    peers.unshift({ peer: 'this', isUsed: true });
  const operators = isNumber ? ['==', '>', '>=', '<'] : TEXT.test(type) ? [] : ['=='];
  return peers
    .sort((a, b) => Number(b.isUsed) - Number(a.isUsed))
    .slice(0, MAX_COMPARED)
    .flatMap(({ peer, isUsed }) =>
      operators.map((operator) => ({
        fails: `${text} ${operator} ${peer}`,
        holds: `${text} ${OPPOSITES[operator]} ${peer}`,
        traits: [isNumber ? 'compared' : 'identical', isUsed && 'bothUsed'],
      })),
    );
}

/** The methods without parameters that answer yes or no, of a value's class or of this one. */
function questionsOf({ source, others, function: owner }: Spot, subject?: Subject): Check[] {
  const type = subject ? subject.type : owner.owner?.name;
  const methods = (subject ? [source, ...others] : [source])
    .flatMap((each) => [...methodsOf(each).values()].flat())
    .filter((each) => each !== owner && each.owner?.name === type && each.returnType?.text === 'boolean')
    .filter(
      (each) => each.parameters.length === 0 && (subject ? !each.isStatic : each.isStatic || !owner.isStatic),
    )
    .filter((each) => each.owner === owner.owner || !each.modifiers.includes('private'));
  return methods.slice(0, MAX_QUESTIONS).flatMap(({ name }): Check[] => {
    const call = `${subject ? `${subject.text}.` : ''}${name}()`;
    const traits: Check['traits'] = [subject ? 'question' : 'ownQuestion'];
    return [
      { fails: call, holds: `!${call}`, traits },
      { fails: `!${call}`, holds: call, traits },
    ];
  });
}

export function checksByRelation(spot: Spot): Check[] {
  const subjects = subjectsOf(spot).filter((subject) => isUsableAt(spot, subject));
  return [
    ...questionsOf(spot),
    ...subjects.flatMap((subject) => [
      ...questionsOf(spot, subject),
      ...comparisonsOf(spot, subject).map((check): Check => ({
        ...check,
        subject,
        traits: [...check.traits, subject.isCall && 'ofCall'],
      })),
    ]),
  ];
}
