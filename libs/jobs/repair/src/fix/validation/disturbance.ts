import type { Sites, TestRun } from '@faultline/builds';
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
  sites: Sites,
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
