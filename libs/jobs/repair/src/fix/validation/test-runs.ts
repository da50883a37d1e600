import { type TestedModule, testNameOf, type TestRequest, type TestRun } from '@faultline/builds';
import { type ModuleRun, type RedBuild, selectionOf } from '@faultline/locate';

/** Where tests run, and on what. Without `classes` it is the unchanged code. */
export interface Attempt extends Pick<TestRequest, 'classes' | 'variant' | 'until'> {
  lane: number;
}

export const mostOf = (tests: TestRun[], amount: 'ms' | 'steps'): number =>
  tests.reduce((most, test) => Math.max(most, test[amount]), 0);

export const invocationOf = (test: TestRun): string => `${testNameOf(test)} ${test.id}`;

export const namesOf = (tests: TestRun[]): string[] => [...new Set(tests.map(testNameOf))];

export function byModule(tests: ModuleRun[]): [TestedModule, ModuleRun[]][] {
  const modules = new Set(tests.map(({ module }) => module));
  return [...modules].map((module) => [module, tests.filter((test) => test.module === module)]);
}

/** Runs tests of one module in a new class loader. A test that caught the error that was to stop it has still failed. */
export async function runAnew(
  red: RedBuild,
  tests: ModuleRun[],
  { lane, ...attempt }: Attempt,
  request: Omit<TestRequest, 'tests'> & { maxSteps: number },
): Promise<TestRun[]> {
  const jvm = await red.jvm(tests[0].module, lane);
  const selected = new Map(tests.map((test) => [testNameOf(test), selectionOf(test)]));
  const runs = await jvm.run({ tests: [...selected.values()], newLoader: true, ...attempt, ...request });
  attempt.until?.throwIfAborted();
  return runs.map((run) =>
    run.steps > request.maxSteps
      ? { ...run, outcome: 'failed', message: 'it ran far longer than on the unchanged code', frames: '' }
      : run,
  );
}

/** What stands for a test that should have run, and did not. */
export const missing = ({ className, method, id, name }: TestRun): TestRun => ({
  ...{ className, method, id, name, outcome: 'skipped', message: 'the test did not run' },
  ...{ ms: 0, steps: 0, phases: 0, sites: [], visits: new Map() },
});

/** What `runs` say of a test: its failure, or that it was skipped, or else a pass. */
export function outcomeOf(test: TestRun, runs: TestRun[]): TestRun {
  const ofClass = runs.filter(({ className }) => `${className}$`.startsWith(`${test.className}$`));
  // A class or a parameterised method that failed as a whole has other runs once it is mended.
  const own = [
    ofClass.filter((run) => run.id === test.id && run.method === test.method),
    ofClass.filter((run) => test.method === undefined || run.method === test.method),
    runs.filter((run) => run.method === undefined && run.outcome === 'failed'),
  ].find(({ length }) => length > 0);
  const withOutcome = (wanted: string): TestRun | undefined => own?.find(({ outcome }) => outcome === wanted);
  return withOutcome('failed') ?? withOutcome('passed') ?? missing(test);
}
