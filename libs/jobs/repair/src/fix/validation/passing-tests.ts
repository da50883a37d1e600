import { mainSourceOf, testNameOf, type TestRun } from '@faultline/builds';
import { FairSemaphore } from '@faultline/concurrency';
import type { Patch } from '@faultline/findings';
import { type Investigation, isTested, type ModuleRun, runTestsOf } from '@faultline/locate';
import type { Coverage } from './coverage';
import { deadConditionsOf, disturbanceOf } from './disturbance';
import {
  byModule,
  invocationOf,
  missing,
  mostOf,
  namesOf,
  outcomeOf,
  runAnew,
  type Attempt,
} from './test-runs';
import type { Verdict } from './verdict';

/** Enough for the static initialisers that another test ran the first time. */
const SPARE_STEPS = 20_000_000;
const MIN_TIMEOUT_MS = 5000;
const MAX_BREAKERS = 8;
const MAX_KEPT_BASELINES = 16;
/** Code that runs once, as a class is loaded, seems to have one test. So with fewer, all that ran the file are tried. */
const FEW_TESTS = 10;

type Result = { failure: TestRun } | { before: TestRun[]; after: TestRun[] };

/** Tries patched classes on the tests that pass. Lanes take turns here, since these tests may share files or ports. */
export class PassingTests {
  private readonly turns = new FairSemaphore(1);
  /** By name: how many patches each has turned down. */
  private readonly broken = new Map<string, number>();
  /** Names of those that do not pass on the unchanged code in a new class loader, or that may never end. */
  private readonly unreliable: Set<string>;
  private readonly baselines = new Map<string, TestRun[]>();
  private readonly filesWithNeighbours = new Set<string>();

  constructor(
    private readonly investigation: Investigation,
    private readonly coverage: Coverage,
  ) {
    const { failed, failing } = investigation;
    this.unreliable = new Set(namesOf(failed.filter((test) => !failing.includes(test))));
  }

  /** Only on those that other patches broke. Undefined if they pass. */
  async screen(patch: Patch, attempt: Attempt): Promise<Verdict | undefined> {
    if (this.broken.size === 0) return undefined;
    const timesOf = (test: TestRun): number => this.broken.get(testNameOf(test)) ?? 0;
    const breakers = (await this.chosenFor(patch))
      .filter(timesOf)
      .sort((a, b) => timesOf(b) - timesOf(a))
      .slice(0, MAX_BREAKERS);
    const result = await this.inTurn(attempt, () => this.run(breakers, attempt, false));
    return 'failure' in result ? { kind: 'breaks others', failures: [result.failure] } : undefined;
  }

  /** For classes that are compiled from the patch alone, and that pass the failing tests. */
  judge(patch: Patch, attempt: Attempt): Promise<Verdict> {
    const { coverage, investigation } = this;
    return this.inTurn(attempt, async () => {
      await this.addNeighbours(patch, attempt);
      const tests = await this.chosenFor(patch);
      const result = await this.run(tests, attempt, true);
      if ('failure' in result) return { kind: 'breaks others', failures: [result.failure] };
      const edits = new Map(patch.map((change) => [coverage.nameOf(change.path), change.edits]));
      const covering = await coverage.of(patch);
      const counted = new Set(this.reliable(covering).map(invocationOf));
      const after = result.after.filter((test) => counted.has(invocationOf(test)));
      const { failing, red } = investigation;
      const mended = await this.sitesOfMended(attempt);
      return {
        kind: 'passes',
        tests: namesOf([...failing, ...this.reliable(tests)]),
        covering: counted.size + covering.filter(({ outcome }) => outcome === 'failed').length,
        disturbance: disturbanceOf(red.sites, edits, result.before, after),
        deadConditions: deadConditionsOf(
          red.sites,
          edits,
          [...result.before, ...failing],
          [...result.after, ...mended],
        ),
      };
    });
  }

  private async sitesOfMended(attempt: Attempt): Promise<TestRun[]> {
    const { red, failing } = this.investigation;
    const runs: TestRun[][] = [];
    for (const [, tests] of byModule(failing))
      runs.push(
        await runAnew(red, tests, attempt, {
          withSites: true,
          timeoutMs: red.timeoutMs,
          maxSteps: SPARE_STEPS,
        }),
      );
    return runs.flat();
  }

  private inTurn<T>({ lane, until }: Attempt, work: () => Promise<T>): Promise<T> {
    return this.turns.run(String(lane), until, work);
  }

  private reliable(tests: ModuleRun[]): ModuleRun[] {
    return tests.filter((test) => test.outcome === 'passed' && !this.unreliable.has(testNameOf(test)));
  }

  private async chosenFor(patch: Patch): Promise<ModuleRun[]> {
    const { coverage } = this;
    const covering = this.reliable(await coverage.of(patch));
    if (covering.length >= FEW_TESTS) return covering;
    return this.reliable(coverage.inOrder([...covering, ...coverage.ofFiles(patch)]));
  }

  private async addNeighbours(patch: Patch, { lane, until }: Attempt): Promise<void> {
    const { red, failing } = this.investigation;
    for (const { path } of patch) {
      const source = mainSourceOf(red.build, path);
      if (!source || this.filesWithNeighbours.has(path)) continue;
      for (const module of new Set([failing[0].module, source.module].filter(isTested))) {
        const how = { lane, until, newLoader: true };
        const found = await runTestsOf(red, module, [source.name], this.coverage.tests, how);
        until?.throwIfAborted();
        this.coverage.add(found);
      }
      this.filesWithNeighbours.add(path);
    }
  }

  private async run(all: ModuleRun[], attempt: Attempt, withSites: boolean): Promise<Result> {
    const [before, after]: TestRun[][][] = [[], []];
    for (const [, ofModule] of byModule(all))
      for (let tests; (tests = this.reliable(ofModule)).length > 0;) {
        const runs = await this.runAll(tests, attempt, { withSites, stopsAtFailure: true });
        const failure = firstFailure(tests, runs);
        if (!failure && !withSites) break;
        const unchanged = await this.baselineOf(tests, attempt);
        // The failure may be none of the patch's doing, so the tests that are left run again.
        if (failure && this.reliable(tests).length < tests.length) continue;
        if (failure) {
          this.broken.set(testNameOf(failure), (this.broken.get(testNameOf(failure)) ?? 0) + 1);
          return { failure };
        }
        before.push(unchanged);
        after.push(runs);
        break;
      }
    return { before: before.flat(), after: after.flat() };
  }

  /** The same tests in the same order, on the unchanged code. */
  private async baselineOf(tests: ModuleRun[], { lane, until }: Attempt): Promise<TestRun[]> {
    const key = [tests[0].module.folder, ...namesOf(tests)].join();
    const known = this.baselines.get(key);
    if (known) return known;
    const runs = await this.runAll(tests, { lane, until }, { withSites: true });
    for (const test of notPassed(tests, runs)) this.unreliable.add(testNameOf(test));
    if (this.baselines.size >= MAX_KEPT_BASELINES) this.baselines.clear();
    this.baselines.set(key, runs);
    return runs;
  }

  private runAll(
    tests: ModuleRun[],
    attempt: Attempt,
    how: { withSites: boolean; stopsAtFailure?: boolean },
  ): Promise<TestRun[]> {
    return runAnew(this.investigation.red, tests, attempt, {
      ...how,
      timeoutMs: MIN_TIMEOUT_MS + 10 * mostOf(tests, 'ms'),
      maxSteps: SPARE_STEPS + 10 * mostOf(tests, 'steps'),
    });
  }
}

function notPassed(tests: TestRun[], runs: TestRun[]): TestRun[] {
  const passed = new Set(runs.filter(({ outcome }) => outcome === 'passed').map(invocationOf));
  const skipped = new Set(runs.filter(({ outcome }) => outcome === 'skipped').map(invocationOf));
  return tests.filter(
    (test) =>
      !passed.has(invocationOf(test)) &&
      (skipped.has(invocationOf(test)) || outcomeOf(test, runs).outcome !== 'passed'),
  );
}

/** A test that passed, and is now skipped, has failed too. */
function firstFailure(tests: TestRun[], runs: TestRun[]): TestRun | undefined {
  const first = notPassed(tests, runs).at(0);
  return first && (runs.find(({ outcome }) => outcome === 'failed') ?? missing(first));
}
