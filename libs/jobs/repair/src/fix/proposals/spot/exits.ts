// The ways to leave a place early.
import { PRIMITIVE, type Statement } from '@faultline/java';

import type { Draft, Spot } from './spot';
import { transplantsOf } from './transplant';
import { NUMBER } from './typed-checks';

const MAX_BORROWED = 4;
const MAX_EXIT_TOKENS = 24;
const EMPTY_VALUES = new Map([
  ['String', '""'],
  ['List', 'Collections.emptyList()'],
  ['Collection', 'Collections.emptyList()'],
  ['Set', 'Collections.emptySet()'],
  ['Map', 'Collections.emptyMap()'],
  ['Optional', 'Optional.empty()'],
]);

export interface Exit {
  /** A statement. `message` is a string literal that says what is wrong. */
  text: (message: string) => string;
  traits: Draft['traits'];
}

const exit = (text: string, ...traits: Draft['traits']): Exit => ({ text: () => text, traits });

export function neutralValuesOf(type: string): string[] {
  if (type === 'boolean') return ['false', 'true'];
  if (NUMBER.test(type)) return ['0', '-1'];
  const empty = EMPTY_VALUES.get(type);
  return PRIMITIVE.test(type) ? [] : ['null', ...(empty ? [empty] : [])];
}

function returnsAt(spot: Spot): Exit[] {
  const { kind, returnType, owner } = spot.function;
  if (kind === 'initializer') return [];
  if (!returnType || returnType.text === 'void') return [exit('return;', 'returnNothing')];
  const values = neutralValuesOf(returnType.simpleName);
  if (returnType.simpleName === '[]' || /^\w+\[\]$/.test(returnType.text))
    values.push(`new ${returnType.text.replace(/<.*>/, '').replace('[]', '[0]')}`);
  const expected = (value: string): 'expectedValue' | false =>
    spot.clues.expectedValues.includes(value) && 'expectedValue';
  const fitting = [...spot.variables.values()]
    .filter(({ type }) => type?.text === returnType.text)
    .map(({ name }) => name);
  if (owner?.name === returnType.simpleName && !spot.function.isStatic) fitting.unshift('this');
  return [
    ...values.map((value, index) =>
      exit(`return ${value};`, index ? 'returnOther' : 'returnNeutral', expected(value)),
    ),
    ...fitting.slice(0, 3).map((name) => exit(`return ${name};`, 'returnVariable')),
  ];
}

function borrowedExits(
  spot: Spot,
  isWanted: (statement: Statement) => boolean,
  ...traits: Draft['traits']
): Exit[] {
  const { source, statement } = spot;
  const texts = source.structure.statements
    .filter((each) => each !== statement && each.to - each.from <= MAX_EXIT_TOKENS && isWanted(each))
    .sort((a, b) => Math.abs(a.from - statement.from) - Math.abs(b.from - statement.from))
    .flatMap((each) =>
      transplantsOf(spot, source, each)
        .slice(0, 1)
        .map(({ textAt }) => source.inline(each, textAt)),
    );
  return [...new Set(texts)].slice(0, MAX_BORROWED).map((text) => exit(text, ...traits));
}

function throwsAt(spot: Spot): Exit[] {
  const { source, clues } = spot;
  const throwing = (type: string, ...traits: Draft['traits']): Exit => ({
    text: (message) => `throw new ${type}(${message});`,
    traits,
  });
  const messages = clues.expectedValues.filter((value) => value.startsWith('"')).slice(0, 1);
  const isExpected = (each: Statement): boolean =>
    each.kind === 'throw' && clues.expectedExceptions.some((type) => source.keyOf(each).includes(type));
  return [
    ...clues.expectedExceptions.flatMap((type) => [
      throwing(type, 'throwNew', 'expectedException'),
      ...messages.map((message) =>
        exit(`throw new ${type}(${message});`, 'throwNew', 'expectedException', 'expectedValue'),
      ),
      exit(`throw new ${type}();`, 'throwBare', 'expectedException'),
    ]),
    ...borrowedExits(spot, isExpected, 'throwBorrowed', 'expectedException'),
    ...borrowedExits(
      spot,
      (each) => each.kind === 'throw' && each.function === spot.function,
      'throwBorrowed',
    ),
    throwing('IllegalArgumentException', 'throwNew'),
  ];
}

export function isInLoop({ statement }: Spot): boolean {
  for (let outer = statement.parent; outer && outer.function === statement.function; outer = outer.parent)
    if (/^(?:for|for-each|while|do)$/.test(outer.kind)) return true;
  return false;
}

export function exitsAt(spot: Spot): Exit[] {
  const loops = isInLoop(spot);
  const own = borrowedExits(
    spot,
    (each) => each.kind === 'return' && each.function === spot.function,
    'returnBorrowed',
  );
  const typed = returnsAt(spot);
  const isIn = (exits: Exit[], { text }: Exit): boolean => exits.some((each) => each.text('') === text(''));
  const returns = [
    ...typed.map((each): Exit => ({
      ...each,
      traits: [...each.traits, isIn(own, each) && 'returnedElsewhere'],
    })),
    ...own.filter((each) => !isIn(typed, each)),
  ];
  return [
    ...(loops ? [exit('continue;', 'continue'), exit('break;', 'break')] : []),
    ...returns.map((each): Exit => ({ ...each, traits: [...each.traits, loops && 'outOfLoop'] })),
    ...throwsAt(spot),
  ];
}
