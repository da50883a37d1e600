import type { TestRun } from '@faultline/builds';
import { type Effect, effectOn, type Investigation, type ModuleRun, typeOf } from '@faultline/locate';
import { byModule, invocationOf, mostOf, outcomeOf, runAnew, type Attempt } from './test-runs';
import type { Verdict } from './verdict';

/** Steps are probes passed: a million take a few milliseconds. */
const FEW_STEPS = 3_000_000;
const MANY_STEPS = 200_000_000;
const MIN_TIMEOUT_MS = 3000;
/** What a new class loader costs, whatever the test. */
const OVERHEAD_MS = 20;
/** So many are tried one by one, and the rest together. */
const MAX_ALONE = 3;
const SIDE_BY_SIDE = { rounds: 5, maxMs: 2500 };

/** Each costs a timeout and a new JVM. */
const MAX_VAIN_BARE_RUNS = 4;

const isTimedOut = ({ ending, message = '' }: TestRun): boolean =>
  ending === 'hung' || /^\S*Time(d)?[oO]ut|timed out after/.test(message);

/** Its own steps and time say nothing of what it needs once it is mended. */
const isRunaway = (test: TestRun): boolean =>
  isTimedOut(test) || /^\S*(OutOfMemoryError|StackOverflowError)/.test(test.message ?? '');

interface Plan {
  /** What it does on the unchanged code, when it is run as in a try. */
  before: TestRun;
  isAlone: boolean;
}

/** Tries patched classes on the tests that fail. */
export class FailingTests {
  private readonly plans = new Map<ModuleRun, Plan | undefined>();
  /** How many patches each has turned down. */
  private readonly decided = new Map<ModuleRun, number>();
  private vainBareRuns = 0;
  private readonly usual: { steps: number; ms: number };

  constructor(private readonly investigation: Investigation) {
    const { passing } = investigation;
    this.usual = { steps: mostOf(passing, 'steps'), ms: mostOf(passing, 'ms') };
  }

  /** False if a new class loader changes how the tests fail, or hides that they do. */
  async canBeJudged(): Promise<boolean> {
    for (const test of this.inOrder().slice(0, MAX_ALONE))
      if (await this.planOf(test, { lane: 0 })) return true;
    return false;
  }

  /** False if the tests get in each other's way, as by a file or a port. */
  async canRunSideBySide(): Promise<boolean> {
    for (const test of this.inOrder().slice(0, MAX_ALONE)) {
      const plan = await this.planOf(test, { lane: 0 });
      if (!plan || plan.before.ending) continue;
      const endsAt = Date.now() + SIDE_BY_SIDE.maxMs / Math.min(MAX_ALONE, this.investigation.failing.length);
      // In the first round one JVM is still starting.
      for (let round = 0; round < 2 || (round < SIDE_BY_SIDE.rounds && Date.now() < endsAt); round++) {
        const runs = await Promise.all([0, 1].map((lane) => this.runOne(test, { lane }, plan.isAlone)));
        const differs = (run: TestRun): boolean =>
          typeOf(run) !== typeOf(plan.before) ||
          !['nothing', 'fails otherwise'].includes(effectOn(plan.before, run));
        if (runs.some(differs)) return false;
      }
    }
    return true;
  }

  /** Undefined if all pass. */
  async judge(attempt: Attempt): Promise<Verdict | undefined> {
    const refusal = await this.judgeWithProbes(attempt);
    if (refusal?.kind !== 'still fails' || refusal.mended === 0 || !refusal.failure) return refusal;
    // Probes slow a test down many times, so one that ran out of time may be long rather than endless.
    const { failure } = refusal;
    const test = this.investigation.failing.find((each) => invocationOf(each) === invocationOf(failure));
    const isCutShort = failure.steps > MANY_STEPS || isTimedOut(failure);
    if (!test || !isTimedOut(test) || !isCutShort || this.vainBareRuns >= MAX_VAIN_BARE_RUNS) return refusal;
    if (await this.passWithoutProbes(attempt)) return undefined;
    this.vainBareRuns++;
    return refusal;
  }

  private async passWithoutProbes(attempt: Attempt): Promise<boolean> {
    for (const [, tests] of byModule(this.inOrder())) {
      const runs = await runAnew(this.investigation.red, tests, attempt, {
        timeoutMs: Math.max(...tests.map((test) => this.timeoutFor(test))),
        maxSteps: MANY_STEPS,
        withoutProbes: true,
        stopsAtFailure: true,
        stopsAtEnding: true,
      });
      if (tests.some((test) => outcomeOf(test, runs).outcome !== 'passed')) return false;
    }
    return true;
  }

  private async judgeWithProbes(attempt: Attempt): Promise<Verdict | undefined> {
    const together: ModuleRun[] = [];
    let mended = 0;
    for (const [place, test] of this.inOrder().entries()) {
      const plan = place < MAX_ALONE ? await this.planOf(test, attempt) : undefined;
      if (!plan) {
        together.push(test);
        continue;
      }
      let after = await this.runOne(test, attempt, plan.isAlone);
      const isCutShort = after.steps > this.stepsFor(test);
      const isPromising = mended > 0 || (after.phases > plan.before.phases && !isRunaway(test));
      // Another class may call one of the tests that were left out.
      const lacksTest = plan.isAlone && `${after.message}${after.frames}`.includes('NoSuchMethod');
      if ((isCutShort && isPromising) || lacksTest)
        after = await this.runOne(test, attempt, false, Math.max(MANY_STEPS, this.stepsFor(test)));
      if (after.outcome !== 'passed') return this.refusal(test, plan.before, after, mended, isCutShort);
      mended++;
    }
    for (const [, tests] of byModule(together)) {
      const runs = await runAnew(this.investigation.red, tests, attempt, {
        timeoutMs: Math.max(...tests.map((test) => this.timeoutFor(test))),
        maxSteps: Math.max(MANY_STEPS, ...tests.map((test) => this.stepsFor(test))),
        stopsAtFailure: true,
      });
      const results = tests.map((test) => ({ test, after: outcomeOf(test, runs) }));
      const others = results.filter(({ after }) => after.outcome !== 'passed');
      mended += results.length - others.length;
      const first = others.find(({ after }) => after.outcome === 'failed') ?? others.at(0);
      if (!first) continue;
      const failure = runs.find(({ outcome }) => outcome === 'failed') ?? first.after;
      return this.refusal(first.test, first.test, failure, mended, false);
    }
    return undefined;
  }

  private refusal(
    test: ModuleRun,
    before: TestRun,
    after: TestRun,
    mended: number,
    isCutShort: boolean,
  ): Verdict {
    // A test that needs many steps must not come first, where it is allowed only few.
    if (!isCutShort) this.decided.set(test, (this.decided.get(test) ?? 0) + 1);
    let effect: Effect = effectOn(before, after);
    if (before.ending && after.ending === before.ending) effect = 'nothing';
    else if (isRunaway(test) && effect === 'breaks' && after.outcome === 'failed' && !after.ending)
      effect = isCutShort || isRunaway(after) ? 'nothing' : 'fails otherwise';
    return { kind: 'still fails', effect, mended, failure: after };
  }

  private inOrder(): ModuleRun[] {
    const worthOf = (test: ModuleRun): number =>
      (1 + (this.decided.get(test) ?? 0)) / (OVERHEAD_MS + (this.plans.get(test)?.before ?? test).ms);
    return this.investigation.failing.toSorted(
      (a, b) => Number(isTimedOut(a)) - Number(isTimedOut(b)) || worthOf(b) - worthOf(a),
    );
  }

  private stepsFor(test: TestRun): number {
    const usual = Math.min(MANY_STEPS / 10, 2 * this.usual.steps);
    return FEW_STEPS + Math.max(usual, isRunaway(test) ? FEW_STEPS : 10 * test.steps);
  }

  private timeoutFor(test: TestRun): number {
    const ms = isRunaway(test) ? 2 * this.usual.ms : Math.max(10 * test.ms, 2 * this.usual.ms);
    return Math.min(this.investigation.red.timeoutMs, MIN_TIMEOUT_MS + ms);
  }

  private async runOne(
    test: ModuleRun,
    attempt: Attempt,
    isAlone: boolean,
    maxSteps = this.stepsFor(test),
  ): Promise<TestRun> {
    const { red } = this.investigation;
    const id = test.method === undefined ? undefined : test.id;
    const timeoutMs = attempt.classes || isRunaway(test) ? this.timeoutFor(test) : red.timeoutMs;
    const request = { id, isAlone, maxSteps, timeoutMs, stopsAtEnding: true };
    return outcomeOf(test, await runAnew(red, [test], attempt, request));
  }

  /** Undefined for a test that does not fail as it did when it is run by itself. */
  private async planOf(test: ModuleRun, { lane, until }: Attempt): Promise<Plan | undefined> {
    if (this.plans.has(test)) return this.plans.get(test);
    let plan: Plan | undefined;
    for (const isAlone of test.method === undefined ? [false] : [true, false]) {
      const before = await this.runOne(test, { lane, until }, isAlone);
      const ranAway = isRunaway(before) || before.steps > this.stepsFor(test);
      if (before.outcome !== 'failed' || !(typeOf(before) === typeOf(test) || (isRunaway(test) && ranAway)))
        continue;
      plan = { before, isAlone };
      break;
    }
    this.plans.set(test, plan);
    return plan;
  }
}
