// Predicate switching: reverse one condition while the failing test runs, and see what becomes of the failure.
import type { TestJvm, TestRequest, TestRun, Visit } from '@faultline/builds';
import { type Effect, effectOn } from './effect';
import { type ModuleRun, type RedBuild, selectionOf } from './red-build';
import { isSameInvocation } from './second-runs';

export interface Switched {
  /** By jump: the best effect that reversing it had on any failing test. */
  effects: Map<string, Effect>;
  /** Sites that run only while classes are first used, such as static initialisers. */
  onceOnly: Set<number>;
}

const BEST_FIRST: Effect[] = ['passes', 'gets further', 'fails otherwise', 'breaks', 'nothing'];
const MAX_TESTS = 3;
const MAX_JUMPS = 80;
const MAX_MS = 4000;
/** A reversed condition often loops for ever. */
const stepsAllowedAfter = ({ steps }: TestRun): number => 10 * steps + 100_000;

/** The last evaluation; and the first, and all, since the test last ran a line of its own. */
function rangesOf(outcomes: Visit[]): [from: number, to: number][] {
  const lastPhase = Math.max(...outcomes.map((each) => each.lastPhase));
  const sum = (countOf: (visit: Visit) => number): number =>
    outcomes.reduce((total, each) => total + countOf(each), 0);
  const last = sum(({ count }) => count);
  const first = 1 + sum((each) => (each.lastPhase === lastPhase ? each.countBeforePhase : each.count));
  return first >= last
    ? [[last, last]]
    : [
        [last, last],
        [first, first],
        [first, Number.MAX_SAFE_INTEGER],
      ];
}

class Switcher {
  private constructor(
    private readonly jvm: TestJvm,
    private readonly test: ModuleRun,
    /** With its classes initialised, as in all later runs. */
    readonly warm: TestRun,
  ) {}

  /** Undefined if the test does not fail the same way each time. */
  static async open(red: RedBuild, test: ModuleRun): Promise<Switcher | undefined> {
    const jvm = await red.jvm(test.module);
    await Switcher.runOn(jvm, test, { isAlone: true });
    const warm = await Switcher.runOn(jvm, test, { withSites: true });
    return warm && effectOn(test, warm) === 'nothing' ? new Switcher(jvm, test, warm) : undefined;
  }

  private static async runOn(
    jvm: TestJvm,
    test: ModuleRun,
    more: Partial<TestRequest>,
  ): Promise<TestRun | undefined> {
    const timeoutMs = 2000 + 10 * test.ms;
    const runs = await jvm.run({
      tests: [selectionOf(test)],
      id: test.id,
      timeoutMs,
      stopsAtEnding: true,
      ...more,
    });
    return runs.find((each) => isSameInvocation(each, test));
  }

  async reverse(jump: string, outcomes: Visit[]): Promise<Effect> {
    const effects: Effect[] = [];
    for (const [from, to] of rangesOf(outcomes)) {
      const flip = { jump, from, to };
      effects.push(effectOn(this.warm, await this.run({ flip, maxSteps: stepsAllowedAfter(this.warm) })));
      if (effects.at(-1) === 'passes') break;
    }
    // A reversed condition can spoil static state, for all later runs.
    if (
      effects.some((effect) => effect !== 'nothing') &&
      effectOn(this.warm, await this.run({})) !== 'nothing'
    )
      await this.run({ isAlone: true });
    return bestOf(effects);
  }

  private run(more: Partial<TestRequest>): Promise<TestRun | undefined> {
    return Switcher.runOn(this.jvm, this.test, more);
  }
}

export const bestOf = (effects: Effect[]): Effect =>
  BEST_FIRST.find((each) => effects.includes(each)) ?? 'nothing';

/** `jumps` are most suspect first, and as many are tried as time allows. */
export async function switchConditions(
  red: RedBuild,
  failing: ModuleRun[],
  jumps: string[],
): Promise<Switched> {
  const switched: Switched = { effects: new Map(), onceOnly: new Set() };
  const quick = failing.filter(({ ending, method, ms }) => !ending && method !== undefined && ms < MAX_MS);
  const tests = quick.toSorted((a, b) => a.steps - b.steps).slice(0, MAX_TESTS);
  const start = performance.now();
  for (const [index, test] of tests.entries()) {
    const switcher = await Switcher.open(red, test);
    if (!switcher) continue;
    const { visits } = switcher.warm;
    for (const site of test.sites) if (!visits.has(site)) switched.onceOnly.add(site);
    const outcomes = new Map<string | undefined, Visit[]>();
    for (const [site, visit] of visits) {
      const { jump } = red.sites.at(site);
      if (jump) outcomes.set(jump, [...(outcomes.get(jump) ?? []), visit]);
    }
    const own = jumps.filter((jump) => outcomes.has(jump)).slice(0, MAX_JUMPS);
    for (const [done, jump] of own.entries()) {
      if (performance.now() - start > (MAX_MS * (index + 1)) / tests.length) break;
      red.context.onProgress?.({ stage: 'probing', done, total: own.length });
      const effect = await switcher.reverse(jump, outcomes.get(jump) ?? []);
      switched.effects.set(jump, bestOf([effect, switched.effects.get(jump) ?? 'nothing']));
    }
  }
  return switched;
}
