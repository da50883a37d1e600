import type { TestRun } from '@faultline/builds';

/** What a change to the code did to a failing test. */
export type Effect = 'passes' | 'gets further' | 'fails otherwise' | 'breaks' | 'nothing';

/** Identity hashes differ from run to run. */
const messageOf = ({ message = '' }: TestRun): string =>
  message.replace(/@[\da-f]{4,8}\b|\$\$Lambda[\w$/]*/g, '');

/** The line of the test method at which it failed, or 0. */
export function failingLineOf({ frames = '', method }: TestRun): number {
  const own = frames.split('\n').findLast((frame) => frame.includes(`.${method}(`));
  return Number(/:(\d+)\)/.exec(own ?? '')?.[1] ?? 0);
}

export function effectOn(before: TestRun, after: TestRun | undefined): Effect {
  if (after?.outcome === 'passed') return 'passes';
  if (after?.outcome !== 'failed' || after.ending) return 'breaks';
  const [from, to] = [before, after].map(failingLineOf);
  if (from > 0 && to > from) return 'gets further';
  if (to !== from) return 'breaks';
  if (messageOf(after) === messageOf(before)) return 'nothing';
  return after.message?.split(':', 1)[0] === before.message?.split(':', 1)[0] ? 'fails otherwise' : 'breaks';
}
