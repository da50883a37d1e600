import { count } from '@faultline/reports';
import type { Effect } from '../tests/effect';
import type { Facts } from './facts';
import type { Counts } from './spectrum';

const EFFECTS: Partial<Record<Effect, string>> = {
  passes: 'with its condition reversed, a failing test passes',
  'gets further': 'with its condition reversed, a failing test gets past the line where it fails',
  'fails otherwise': 'with its condition reversed, a failing assertion sees another value',
};
const SHORTLY = 10;

function testsText({ failing, passing }: Counts, total: Counts): string {
  const all =
    ['the failing test', 'both failing tests'][total.failing - 1] ?? `all ${total.failing} failing tests`;
  const failed = failing === total.failing ? all : `${failing} of ${total.failing} failing tests`;
  if (total.passing === 0) return failed;
  return `${failed} and by ${passing === 0 ? 'none' : passing} of ${total.passing} that pass${total.passing === 1 ? 'es' : ''}`;
}

function changeText({ suspect: { change, line } }: Facts): string | undefined {
  if (!change) return undefined;
  const isWithin = line >= change.line && line < change.line + change.added;
  const what = isWithin
    ? 'changed'
    : change.removed.length > 0
      ? 'code near it was removed'
      : 'code near it changed';
  return change.isUncommitted
    ? `${what}, and not committed`
    : `${what} in this branch${change.commit ? `, in ${change.commit.slice(0, 7)}` : ''}`;
}

/** What a reader can check, the strongest first. */
export function reasonsOf(facts: Facts, total: Counts): string[] {
  const { suspect, tests, outcome, effect, traceDepth, linesAfter, words, isInClassUnderTest } = facts;
  const verb = {
    ran: 'run',
    continues: 'part of a statement run',
    used: 'used on lines run',
    changed: 'beside a line run',
  }[suspect.kind];
  return [
    changeText(facts),
    `${verb} by ${testsText(tests, total)}`,
    outcome &&
      outcome.tests.passing < tests.passing / 2 &&
      `one way through its condition is taken by ${testsText(outcome.tests, total)}`,
    effect && EFFECTS[effect],
    traceDepth === 0 && "the project's first line in the stack trace",
    traceDepth !== undefined && traceDepth > 0 && 'in the stack trace',
    traceDepth === undefined &&
      suspect.kind === 'ran' &&
      linesAfter < SHORTLY &&
      (linesAfter === 0
        ? 'the last line of main code that ran'
        : `only ${count(linesAfter, 'other line')} of main code ran after it`),
    isInClassUnderTest && 'in the class under test',
    words.length > 0 && `shares ${words.map((word) => `"${word}"`).join(' and ')} with the test's name`,
  ].filter((reason) => typeof reason === 'string');
}
