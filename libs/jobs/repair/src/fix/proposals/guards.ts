// A test, with an early way out.
import type { Check } from './spot/check';
import { checksAt } from './spot/checks';
import { exitsAt } from './spot/exits';
import { ifLines } from './spot/habits';
import { type Draft, filling, type Gap, gapsAt, type Spot, startOf } from './spot/spot';
import type { Trait } from './spot/weights';

const MAX_CHECKS = 40;

const messageOf = ({ subject, demand, fails }: Check): string =>
  JSON.stringify(demand ? `${subject?.text ?? /\w+/.exec(fails)?.[0]} ${demand}` : `Unexpected: ${fails}`);

function guardsIn(gap: Gap, checks: Check[], position: Trait): Draft[] {
  const { spot } = gap;
  const exits = exitsAt(spot);
  return checks.slice(0, MAX_CHECKS).flatMap((check) => {
    const drafts = exits.map((exit): Draft => ({
      origin: 'inserted guard',
      traits: ['guard', position, ...check.traits, ...exit.traits],
      edits: () => filling(gap, ifLines(spot.source, check.fails, [exit.text(messageOf(check))])),
    }));
    if (
      check.subject &&
      check.traits.includes('null') &&
      spot.clues.expectedExceptions.includes('NullPointerException')
    ) {
      const call = `${spot.source.methodNames.has('requireNonNull') ? '' : 'Objects.'}requireNonNull`;
      const { text } = check.subject;
      drafts.push({
        origin: 'inserted guard',
        traits: ['guard', position, ...check.traits, 'requireNonNull', 'expectedException'],
        edits: () => filling(gap, [`${call}(${text}, ${JSON.stringify(text)});`]),
      });
    }
    return drafts;
  });
}

export function draftGuards(spot: Spot): Draft[] {
  const isOfResult = ({ subject }: Check): boolean => subject?.use === 'assigned';
  const drafts = gapsAt(spot).flatMap((gap) => {
    const checks = checksAt(gap.spot);
    if (gap.side === 'before')
      return guardsIn(
        gap,
        checks.filter((each) => !isOfResult(each)),
        spot.statement.from === (spot.function.body?.from ?? 0) + 1 ? 'guardFirst' : 'guardBefore',
      );
    return [
      ...guardsIn(gap, checks.filter(isOfResult), 'guardResult'),
      ...guardsIn(
        gap,
        checks.filter((each) => !isOfResult(each)),
        'guardAfter',
      ),
    ];
  });
  const start = startOf(spot);
  if (!start) return drafts;
  const isKnownThere = ({ fails }: Check): boolean =>
    (fails.match(/(?<![.\w])\w+/g) ?? []).every(
      (name) => spot.variables.get(name) === start.spot.variables.get(name),
    );
  return [...drafts, ...guardsIn(start, checksAt(spot).filter(isKnownThere), 'guardAtStart')];
}
