import { parseTestNames, Project, testNameOf } from '@faultline/builds';
import { recentChanges, type RecentChanges } from './changes/recent-changes';
import { factsOf, type Observations } from './ranking/facts';
import { type RankedLine, rankLines } from './ranking/rank';
import { Sources } from './ranking/source-file';
import { findSuspects } from './ranking/suspects';
import { readWeights } from './ranking/weights';
import type { LocateContext, LocateRequest } from './request';
import { type Failures, findFailures } from './tests/find-failures';
import { runNeighbours } from './tests/neighbours';
import { type ModuleRun, RedBuild } from './tests/red-build';
import { switchConditions } from './tests/switching';

/** All that locating found out, with the project still open. */
export interface Investigation extends Failures {
  /** With those that the ranking leaves out. */
  failed: ModuleRun[];
  red: RedBuild;
  sources: Sources;
  changes: RecentChanges;
  /** Best first. */
  lines: RankedLine[];
}

export interface InvestigationRequest extends LocateRequest {
  ignoresChanges?: boolean;
  /** Rank by the first run's coverage alone, for a caller that has little use for the order. */
  isRough?: boolean;
}

const NO_CHANGES: RecentChanges = { files: new Map() };
const DEFAULT_TIMEOUT_SECONDS = 30;
/** When so few changed lines ran, they are the answer, and more evidence is not worth the wait. */
const FEW_CHANGED_LINES = 3;

/** Beside ordinary failures, a test that ran out of time may only be slow, and its lines would drown theirs. */
function withoutSlowTests(red: RedBuild, failing: ModuleRun[]): ModuleRun[] {
  const slow = failing.filter(({ ending }) => ending === 'hung');
  const hasOrdinary = failing.some(
    ({ ending, message }) => !ending && !message?.includes('OutOfMemoryError'),
  );
  if (slow.length === 0 || !hasOrdinary) return failing;
  red.warnings.add(
    `the ranking leaves out ${slow.map(testNameOf).join(', ')}, which did not end in ${red.timeoutMs / 1000} s. Locate it alone with --test, or raise --timeout`,
  );
  return failing.filter((test) => !slow.includes(test));
}

async function rank(
  red: RedBuild,
  failures: Failures,
  changes: RecentChanges,
  weights: number[],
  isRough = false,
): Promise<Investigation> {
  const { sites, context } = red;
  const failing = withoutSlowTests(red, failures.failing);
  const warn = (message: string): void => void red.warnings.add(message);
  const sources = new Sources(red.build, failing[0].module, warn);
  context.onProgress?.({ stage: 'ranking', done: 0 });
  const suspects = await findSuspects(failing, sites, sources, changes, warn);
  const seen: Observations & { passing: ModuleRun[] } = {
    sites,
    failing,
    passing: failures.passing,
    switched: { effects: new Map(), onceOnly: new Set() },
  };
  const ranked = async (): Promise<RankedLine[]> =>
    rankLines(await factsOf(suspects, seen, sources), weights);

  async function gatherMore(): Promise<void> {
    const changed = suspects.filter(({ change }) => change).length;
    if (failures.isUnderBuild || suspects.length === 0 || (changed > 0 && changed <= FEW_CHANGED_LINES))
      return;
    const first = (await ranked()).map(({ suspect }) => suspect);
    const jumps = first.flatMap(({ outcomes }) => outcomes.flatMap((id) => sites.at(id).jump ?? []));
    // Both use one JVM, and the tests may share files or ports.
    seen.switched = await switchConditions(red, failing, [...new Set(jumps)]);
    const files = [...new Set(first.map(({ file }) => file.name))];
    seen.passing = [...failures.passing, ...(await runNeighbours(red, failures, files))];
  }
  if (!isRough) await gatherMore();
  if (suspects.length === 0)
    warn(
      'the failing tests ran no line of the main code, so the fault may be in a test, a resource or the build',
    );
  return {
    ...failures,
    failed: failures.failing,
    failing,
    passing: seen.passing,
    red,
    sources,
    changes,
    lines: await ranked(),
  };
}

/** Builds the project around `folder`, runs its tests and ranks its lines. Everything ends when `use` does. */
export async function investigate<T>(
  folder: string,
  request: InvestigationRequest,
  context: LocateContext,
  use: (investigation: Investigation) => T | Promise<T>,
): Promise<T> {
  const weights = await readWeights(request.weights);
  const named = request.tests?.length ? parseTestNames(request.tests) : undefined;
  const project = await Project.open(folder, context);
  let red: RedBuild | undefined;
  try {
    const [changes, reports] = await Promise.all([
      request.ignoresChanges ? NO_CHANGES : recentChanges(project.location.root, request.since),
      project.freshReports(),
    ]);
    context.onProgress?.({ stage: 'building', done: 0 });
    const build = await project.compile(named ?? (reports?.failed.length ? reports.failed : undefined));
    // A test that the build has seen to be slow does not hang.
    const slowest = (reports?.all ?? []).reduce(
      (most, { seconds, outcome }) => (outcome === 'passed' ? Math.max(most, seconds) : most),
      0,
    );
    red = new RedBuild(
      project,
      build,
      context,
      1000 * (request.timeout ?? Math.max(DEFAULT_TIMEOUT_SECONDS, 5 * slowest)),
    );
    for (const warning of changes.warnings ?? []) red.warnings.add(warning);
    return await use(
      await rank(red, await findFailures(red, { named, reports }), changes, weights, request.isRough),
    );
  } finally {
    await red?.close();
    await project.close();
  }
}
