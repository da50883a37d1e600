// An `if` that replaces a value that is missing or out of range before it is used.
import { checksAt } from './spot/checks';
import { neutralValuesOf } from './spot/exits';
import { ifLines } from './spot/habits';
import { type Draft, filling, gapsAt, type Spot } from './spot/spot';
import { NUMBER } from './spot/typed-checks';

const MAX_ALTERNATIVES = 4;

/** What may stand in for a variable that fails the check. */
function standInsOf({ variables }: Spot, name: string, fails: string): [string, ...Draft['traits']][] {
  const type = variables.get(name)?.type;
  if (!type || !fails.startsWith(`${name} `)) return [];
  const test = fails.slice(name.length + 1);
  const limit = /^[<>] ([^&|]+)$/.exec(test)?.[1];
  if (limit && NUMBER.test(type.text)) return [[limit, 'clamp']];
  if (test !== '== null') return [];
  const alike = [...variables.values()].filter((each) => each.name !== name && each.type?.text === type.text);
  return [
    ...neutralValuesOf(type.simpleName)
      .slice(1)
      .map((value): [string, 'emptyInstead'] => [value, 'emptyInstead']),
    ...alike
      .slice(0, MAX_ALTERNATIVES)
      .map((each): [string, 'variableInstead'] => [each.name, 'variableInstead']),
  ];
}

export const draftCorrections = (spot: Spot): Draft[] =>
  gapsAt(spot).flatMap((gap) =>
    checksAt(gap.spot).flatMap(({ subject, fails, traits }) => {
      if (!subject || (subject.use === 'assigned') !== (gap.side === 'after')) return [];
      if (gap.spot.variables.get(subject.text)?.modifiers.includes('final')) return [];
      return standInsOf(gap.spot, subject.text, fails).map(([value, ...more]) => ({
        origin: 'corrected value',
        traits: [...more, ...traits],
        edits: () => filling(gap, ifLines(spot.source, fails, [`${subject.text} = ${value};`])),
      }));
    }),
  );
