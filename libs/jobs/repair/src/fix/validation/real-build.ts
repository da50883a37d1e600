import {
  type PatchedBuild,
  type ReportedTest,
  type TestedModule,
  testNameOf,
  type TestRun,
} from '@faultline/builds';
import { InputError } from '@faultline/errors';
import { FairSemaphore } from '@faultline/concurrency';
import type { Patch } from '@faultline/findings';
import { effectOn, type Investigation, type ModuleRun } from '@faultline/locate';
import type { Coverage } from './coverage';
import { byModule, missing, namesOf, outcomeOf } from './test-runs';
import type { Verdict } from './verdict';

/** For starting the tool and compiling. */
const BUILD_MS = 300_000;

function runOf(test: ReportedTest): TestRun {
  const { className, method, outcome, seconds, failure } = test;
  const framesAt = failure?.search(/\n\s+at |$/);
  const [message, frames] = [failure?.slice(0, framesAt).trim(), failure?.slice(framesAt)];
  return {
    className,
    method,
    outcome,
    message,
    frames,
    ms: 1000 * seconds,
    steps: 0,
    phases: 0,
    sites: [],
    visits: new Map(),
  };
}

/** Judges patches with Maven or Gradle itself, in one copy of the project. */
export class RealBuild {
  private readonly turns = new FairSemaphore(1);
  private copy?: Promise<PatchedBuild>;
  /** By name: whether it fails under the build without any patch. */
  private readonly failsAnyway = new Map<string, boolean>();
  /** The longest that a run has taken. */
  private longestMs?: number;

  constructor(
    private readonly investigation: Investigation,
    private readonly coverage: Coverage,
  ) {}

  /** On the classes of the failing tests, and of all that are known to run the changed code. */
  judge(patch: Patch, dependents: string[]): Promise<Verdict> {
    return this.turns.run('', undefined, async () => {
      const { failing } = this.investigation;
      const covering = await this.coverage.of(patch);
      const passed: TestRun[] = [];
      for (const [module, tests] of byModule([...failing, ...covering])) {
        let runs: TestRun[];
        try {
          runs = await this.run(module, tests, patch, dependents);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          return {
            kind: 'does not compile',
            errors: [{ path: patch[0].path, line: 0, message: error.message }],
          };
        }
        const refusal = this.stillFailing(module, runs) ?? (await this.breakage(module, runs));
        if (refusal) return refusal;
        passed.push(...runs.filter(({ outcome }) => outcome === 'passed'));
      }
      return {
        kind: 'passes',
        tests: namesOf(passed),
        covering: covering.length,
        disturbance: 0,
        deadConditions: 0,
      };
    });
  }

  private stillFailing(module: TestedModule, runs: TestRun[]): Verdict | undefined {
    const { failing, passing } = this.investigation;
    const own = failing.filter((test) => test.module === module);
    const results = own.map((test) => {
      const after = outcomeOf({ ...test, id: undefined }, runs);
      // Reports do not tell invocations apart, so one that is now skipped shows only in their number.
      const isSame = (other: TestRun): boolean => testNameOf(other) === testNameOf(test);
      const same = runs.filter(isSame);
      const skipped = same.filter(({ outcome }) => outcome === 'skipped').length;
      const isShort = skipped > 0 && same.length - skipped < [...own, ...passing].filter(isSame).length;
      return { test, after: after.outcome === 'passed' && isShort ? missing(test) : after };
    });
    const others = results.filter(({ after }) => after.outcome !== 'passed');
    if (others.length === 0) return undefined;
    const [{ test, after }] = others;
    return {
      kind: 'still fails',
      effect: effectOn(test, after),
      mended: own.length - others.length,
      failure: after,
    };
  }

  private async breakage(module: TestedModule, runs: TestRun[]): Promise<Verdict | undefined> {
    const { failing, passing } = this.investigation;
    const passedBefore = new Set(namesOf(this.coverage.tests.filter(({ outcome }) => outcome === 'passed')));
    const wholeClasses = new Set(failing.map(({ className }) => className));
    const failedBefore = (test: TestRun): boolean =>
      !passedBefore.has(testNameOf(test)) &&
      test.method !== undefined &&
      wholeClasses.has(test.className) &&
      passing.length > 0;
    const doubtful = runs.filter(({ outcome }) => outcome === 'failed').filter((test) => !failedBefore(test));
    const unknown = doubtful.filter((test) => !this.failsAnyway.has(testNameOf(test)));
    if (unknown.length > 0) {
      const unchanged = await this.run(module, unknown, [], []);
      const failed = new Set(namesOf(unchanged.filter(({ outcome }) => outcome === 'failed')));
      for (const name of namesOf(unknown)) this.failsAnyway.set(name, failed.has(name));
    }
    const failures = doubtful.filter((test) => !this.failsAnyway.get(testNameOf(test)));
    return failures.length > 0 ? { kind: 'breaks others', failures } : undefined;
  }

  private async run(
    module: ModuleRun['module'],
    tests: TestRun[],
    patch: Patch,
    dependents: string[],
  ): Promise<TestRun[]> {
    const { red } = this.investigation;
    const copy = await (this.copy ??= red.project.copyFor(red.build, (message) => red.warnings.add(message)));
    copy.apply(patch, dependents);
    const classes = new Set(tests.map(({ className }) => className));
    const testsMs = this.coverage.tests
      .filter(({ className, ending }) => classes.has(className) && !ending)
      .reduce((sum, { ms }) => sum + ms, 0);
    const timeoutMs = Math.min(BUILD_MS, 4 * (this.longestMs ?? BUILD_MS)) + red.timeoutMs + 5 * testsMs;
    const startedAt = Date.now();
    const reported = await copy.test({
      module,
      tests: [...classes].map((className) => ({ className })),
      timeoutMs,
    });
    const tookMs = Date.now() - startedAt;
    if (tookMs < timeoutMs) this.longestMs = Math.max(this.longestMs ?? 0, tookMs);
    return reported.map(runOf);
  }
}
