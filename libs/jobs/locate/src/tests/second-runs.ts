import { testNameOf, type TestRun } from '@faultline/builds';
import { type ModuleRun, type RedBuild, selectionOf } from './red-build';

/** A class loader for each costs too much when hundreds fail. */
const MAX_RUN_ALONE = 8;

export const isSameInvocation = (a: TestRun, b: TestRun): boolean =>
  a.id === b.id && testNameOf(a) === testNameOf(b);

/**
 * Runs the failed tests of one module again, on classes that are loaded anew. That finds the flaky ones, and shows the
 * static initialisers that an earlier test had run. A test that ended the JVM is not run again.
 */
export async function runAgain(
  red: RedBuild,
  failed: ModuleRun[],
): Promise<{ failing: ModuleRun[]; flaky: ModuleRun[] }> {
  const repeatable = failed.filter(({ ending }) => !ending);
  const groups = [
    ...repeatable.slice(0, MAX_RUN_ALONE).map((test) => [test]),
    repeatable.slice(MAX_RUN_ALONE),
  ];
  const failing = failed.filter(({ ending }) => ending);
  const flaky: ModuleRun[] = [];
  for (const group of groups.filter(({ length }) => length > 0)) {
    const [{ module, id, method }] = group;
    const jvm = await red.jvm(module);
    const again = await jvm.run({
      tests: group.map(selectionOf),
      id: group.length === 1 && method !== undefined ? id : undefined,
      newLoader: true,
      withSites: true,
      timeoutMs: red.timeoutMs,
    });
    const hasAllPassed = again.length > 0 && again.every(({ outcome }) => outcome === 'passed');
    for (const first of group) {
      const second = again.find((test) => isSameInvocation(test, first));
      if (second ? second.outcome === 'passed' : hasAllPassed) flaky.push(first);
      else failing.push(second && typeOf(second) === typeOf(first) ? { ...second, module } : first);
    }
  }
  return { failing: failing.sort((a, b) => indexIn(failed, a) - indexIn(failed, b)), flaky };
}

export const typeOf = ({ message = '' }: TestRun): string => message.split(':', 1)[0];

const indexIn = (all: TestRun[], test: TestRun): number =>
  all.findIndex((each) => isSameInvocation(each, test));
