import type { ProbeSite, ProbeSites, TestRun } from '@faultline/builds';
import type { Edit } from '@faultline/findings';
import { invocationOf } from './test-runs';

/** Where a line of the patched file was before. Undefined for one that the edits put there. */
function lineBefore(line: number, edits: Edit[]): number | undefined {
  let shift = 0;
  for (const edit of edits) {
    if (line < edit.line + shift) break;
    if (line < edit.line + shift + edit.insert.length) return undefined;
    shift += edit.insert.length - edit.remove;
  }
  return line - shift;
}

const lineKept = (line: number, edits: Edit[]): number | undefined =>
  edits.some((edit) => line >= edit.line && line < edit.line + edit.remove) ? undefined : line;

/** The mean, over the tests, of the share of their sites that ran only before or only after. `edits` are by file name. */
export function disturbanceOf(
  sites: ProbeSites,
  edits: Map<string, Edit[]>,
  before: TestRun[],
  after: TestRun[],
): number {
  const pathOf = (test: TestRun, place: typeof lineKept): Set<string> =>
    new Set(
      test.sites.flatMap((id) => {
        const { file, line, isTest, jump, outcome } = sites.at(id);
        const old = isTest ? undefined : place(line, edits.get(file) ?? []);
        return old === undefined ? [] : [`${file} ${old} ${jump?.replace(/.*:/, '')} ${outcome}`];
      }),
    );
  const earlier = new Map(before.map((test) => [invocationOf(test), test]));
  const distances = after.flatMap((test) => {
    const old = earlier.get(invocationOf(test));
    if (!old) return [];
    const [was, is] = [pathOf(old, lineKept), pathOf(test, lineBefore)];
    const all = new Set([...was, ...is]).size;
    return [all === 0 ? 0 : (2 * all - was.size - is.size) / all];
  });
  return distances.reduce((sum, each) => sum + each, 0) / Math.max(1, distances.length);
}

/** How many conditions on some lines the tests take only one way. */
function oneWayAmong(sites: ProbeSites, tests: TestRun[], isCounted: (site: ProbeSite) => boolean): number {
  const outcomes = new Map<string, number>();
  for (const id of new Set(tests.flatMap((test) => test.sites))) {
    const site = sites.at(id);
    if (site.jump && isCounted(site)) outcomes.set(site.jump, (outcomes.get(site.jump) ?? 0) + 1);
  }
  return [...outcomes.values()].filter((count) => count === 1).length;
}

/** How many more of them the edits put in than they take out. */
export function deadConditionsOf(
  sites: ProbeSites,
  edits: Map<string, Edit[]>,
  before: TestRun[],
  after: TestRun[],
): number {
  const among = (tests: TestRun[], place: typeof lineKept): number =>
    oneWayAmong(sites, tests, ({ file, line }) => place(line, edits.get(file) ?? []) === undefined);
  return Math.max(0, among(after, lineBefore) - among(before, lineKept));
}
