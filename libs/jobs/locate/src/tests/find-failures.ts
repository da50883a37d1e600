import {
  coverageUnderBuild,
  type ReportedTest,
  resolveTests,
  testClassesOf,
  type TestedModule,
  type TestName,
  testNameOf,
  type TestRun,
} from '@faultline/builds';
import { InputError, kindOf, messageOf } from '@faultline/errors';
import { count } from '@faultline/reports';
import { isTested, type ModuleRun, type RedBuild } from './red-build';
import { runAgain } from './second-runs';

export interface Failures {
  failing: ModuleRun[];
  passing: ModuleRun[];
  flaky: string[];
  /** Our own JVM gave other results than the build, so it is of no further use. */
  isUnderBuild: boolean;
}

/** Where the wanted tests came from. Without either, the whole suite is run. */
export interface Wanted {
  named?: TestName[];
  reports?: { failed: TestName[]; all: ReportedTest[] };
}

/** Failures that tell more of how the JVM was set up than of the code. */
const OF_SET_UP =
  /NoClassDefFoundError|ClassNotFoundException|IllegalAccess|InaccessibleObject|ServiceConfigurationError|NoSuch(Method|Field)Error|UnsatisfiedLinkError|LinkageError|VerifyError|StackOverflowError/;

const classesOf = (tests: TestName[]): TestName[] =>
  [...new Set(tests.map(({ className }) => className))].map((className) => ({ className }));

const failedAmong = <Test extends { outcome: string }>(tests: Test[]): Test[] =>
  tests.filter(({ outcome }) => outcome === 'failed');

const isNamedBy = (test: TestName, { className, method }: TestName): boolean =>
  `${test.className}$`.startsWith(`${className}$`) &&
  (method === undefined || test.method === undefined || test.method === method);

/** The tests that both ran, and that failed in only one. */
function disagreements(ours: TestRun[], theirs: (TestName & { outcome: string })[]): string[] {
  const [ourFailures, theirFailures] = [ours, theirs].map(
    (tests) => new Set(failedAmong<TestName & { outcome: string }>(tests).map(testNameOf)),
  );
  const ranThere = new Set(theirs.flatMap((test) => [testNameOf(test), test.className]));
  return [...new Set(ours.map(testNameOf))].filter(
    (name) => ranThere.has(name) && ourFailures.has(name) !== theirFailures.has(name),
  );
}

function checkMethodsExist(named: TestName[], runs: TestRun[]): void {
  for (const name of named) {
    if (name.method === undefined || runs.some((run) => isNamedBy(run, name))) continue;
    const others = [
      ...new Set(runs.filter((run) => run.className === name.className).map(({ method }) => method)),
    ];
    if (others.length > 0)
      throw new InputError(
        `${name.className} has no test ${name.method}: it has ${others.slice(0, 5).join(', ')}${others.length > 5 ? '…' : ''}`,
      );
  }
}

class ModuleSearch {
  private ran = 0;

  constructor(
    private readonly red: RedBuild,
    private readonly module: TestedModule,
    private readonly tests: TestName[],
    private readonly wanted: Wanted,
  ) {}

  /** `mustFail` says that no other module is left to hold the failure. */
  async find(mustFail: boolean): Promise<Failures> {
    const { red, wanted } = this;
    const runs = await this.inOwnJvm();
    if (!runs) return this.resultOf(await this.underBuild(this.tests), true);
    checkMethodsExist(wanted.named ? this.tests : [], runs);
    const { failing, flaky } = await runAgain(red, this.counted(failedAmong(runs)));
    const steady = runs.filter((run) => !flaky.some((each) => testNameOf(each) === testNameOf(run)));
    const own = { ...this.resultOf(runs, false), failing, flaky: flaky.map(testNameOf) };

    const doubtful = this.doubtfulAmong(steady, failing, mustFail && flaky.length === 0);
    if (doubtful.length === 0) return own;
    const theirs = await this.underBuild([...doubtful, ...failing.filter(({ ending }) => !ending)]);
    const ranHere = new Set(runs.map(testNameOf));
    const unseen = failedAmong(theirs)
      .map(testNameOf)
      .filter((name) => !ranHere.has(name) && failing.length === 0);
    const differing = [...disagreements(steady, theirs), ...unseen];
    if (differing.length > 0) {
      red.warnings.add(
        `our JVM and the build disagree about ${differing.slice(0, 3).join(', ')}${differing.length > 3 ? ` and ${count(differing.length - 3, 'other')}` : ''}, so the coverage comes from the build's own run`,
      );
      return this.resultOf(theirs, true);
    }
    const failedBefore = (wanted.reports?.failed ?? []).map(testNameOf);
    const passesNow = (name: string): boolean =>
      ranHere.has(name) && !failedAmong(runs).some((run) => testNameOf(run) === name);
    return { ...own, flaky: [...own.flaky, ...failedBefore.filter(passesNow)] };
  }

  /** The tests for which it is worth starting the build tool, to see whether it agrees. */
  private doubtfulAmong(runs: ModuleRun[], failing: ModuleRun[], mustFail: boolean): TestName[] {
    const { named, reports } = this.wanted;
    if (failing.some(({ ending }) => ending && ending !== 'crashed')) return [];
    const differing = new Set(disagreements(runs, reports?.all ?? []));
    if (differing.size > 0) return runs.filter((run) => differing.has(testNameOf(run)));
    if (failing.length === 0) return mustFail && (named || reports?.failed.length) ? this.tests : [];
    const confirmed = new Set(reports?.failed.map(testNameOf));
    const ranNoMainCode = ({ sites }: TestRun): boolean =>
      sites.every((site) => this.red.sites.at(site).isTest);
    const looksOdd = (test: TestRun): boolean =>
      ranNoMainCode(test) || OF_SET_UP.test(`${test.message}${test.frames}`);
    return failing.filter((test) => !confirmed.has(testNameOf(test)) && (!named || looksOdd(test)));
  }

  /** Whole classes run, since their other tests tell lines apart. */
  private async inOwnJvm(): Promise<ModuleRun[] | undefined> {
    const { red, module } = this;
    const onTest = (): void => red.context.onProgress?.({ stage: 'testing', done: ++this.ran });
    try {
      const jvm = await red.jvm(module);
      const runs = await jvm.run({
        tests: classesOf(this.tests),
        withSites: true,
        timeoutMs: red.timeoutMs,
        onTest,
      });
      return runs.map((run) => ({ ...run, module }));
    } catch (error) {
      if (kindOf(error) !== 'unavailable' || red.context.signal?.aborted) throw error;
      red.warnings.add(`${messageOf(error)}, so the coverage comes from the build's own run`);
      return undefined;
    }
  }

  private async underBuild(tests: TestName[]): Promise<ModuleRun[]> {
    const { red, module } = this;
    const classes = classesOf(tests);
    red.context.onNote?.('Running the tests under the build tool, to compare.');
    const runs = await coverageUnderBuild(module, classes, red.jvmContext, (request) =>
      red.project.testUnderBuild(request),
    );
    return runs.map((run) => ({ ...run, module }));
  }

  /** A failure of a test that was not named may have another cause. */
  private counted(failed: ModuleRun[]): ModuleRun[] {
    return this.wanted.named
      ? failed.filter((test) => this.tests.some((name) => isNamedBy(test, name)))
      : failed;
  }

  private resultOf(runs: ModuleRun[], isUnderBuild: boolean): Failures {
    const failed = failedAmong(runs);
    const failing = this.counted(failed);
    const others = new Set(failed.filter((test) => !failing.includes(test)).map(testNameOf));
    if (others.size > 0)
      this.red.warnings.add(`left out, as they fail too and were not named: ${[...others].join(', ')}`);
    return { failing, passing: runs.filter(({ outcome }) => outcome === 'passed'), flaky: [], isUnderBuild };
  }
}

function planOf(
  { build }: RedBuild,
  { named, reports }: Wanted,
): { module: TestedModule; tests: TestName[] }[] {
  const names = named ?? reports?.failed ?? [];
  const plan =
    names.length > 0
      ? resolveTests(build, names)
      : build.modules
          .filter(isTested)
          .map((module) => ({ module, tests: testClassesOf(module).map((className) => ({ className })) }));
  return plan.flatMap(({ module, tests }) =>
    isTested(module) && tests.length > 0 ? [{ module, tests }] : [],
  );
}

/** Runs the wanted tests with coverage. It is an InputError if none fails for sure. */
export async function findFailures(red: RedBuild, wanted: Wanted): Promise<Failures> {
  const all: Failures = { failing: [], passing: [], flaky: [], isUnderBuild: false };
  const plan = planOf(red, wanted);
  if (plan.length === 0) throw new InputError(`${red.build.root}: the build has no tests`);
  for (const { module, tests } of plan) {
    const found = await new ModuleSearch(red, module, tests, wanted).find(all.failing.length === 0);
    all.failing.push(...found.failing);
    all.passing = all.passing.concat(found.passing);
    all.flaky = [...new Set([...all.flaky, ...found.flaky])];
    all.isUnderBuild ||= found.isUnderBuild;
  }
  if (all.failing.length > 0) return all;
  const flaky =
    all.flaky.length > 0 ? `. Flaky, as they failed and then passed: ${all.flaky.join(', ')}` : '';
  throw new InputError(
    `no test fails: ${count(all.passing.length, 'test')} passed${flaky}${[...red.warnings].map((warning) => `. Note: ${warning}`).join('')}`,
  );
}
