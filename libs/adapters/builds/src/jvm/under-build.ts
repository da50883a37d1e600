import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BuildTestRequest, ReportedTest, TestName } from '../tools/build-model';
import { agentArguments } from './agent';
import { helperFor, type TestedModule } from './helper-build';
import { EventReader, testNameOf, type TestRun } from './test-events';
import type { JvmContext } from './test-jvm';

function failureOf({ failure = '' }: ReportedTest): Pick<TestRun, 'message' | 'frames'> {
  const framesAt = failure.search(/\n\s+at |$/);
  return { message: failure.slice(0, framesAt).trim(), frames: failure.slice(framesAt) };
}

/** The build's reports say what failed. The probes know only whether a test method returned. */
export function joinWithReports(recorded: TestRun[], reported: ReportedTest[]): TestRun[] {
  const failures = new Map<string, ReportedTest[]>();
  for (const test of reported.filter(({ outcome }) => outcome === 'failed'))
    failures.set(testNameOf(test), [...(failures.get(testNameOf(test)) ?? []), test]);
  const threw = new Set(recorded.filter(({ outcome }) => outcome === 'failed').map(testNameOf));
  const joined = recorded.map((test): TestRun => {
    const name = testNameOf(test);
    const failure = test.outcome === 'failed' || !threw.has(name) ? failures.get(name)?.shift() : undefined;
    if (!failure) return { ...test, outcome: 'passed' };
    const unknown = { count: 1, countBeforePhase: 0, firstPhase: 0, lastPhase: 0, lastStep: 0 };
    const visits = test.visits.size > 0 ? test.visits : new Map(test.sites.map((site) => [site, unknown]));
    return { ...test, outcome: 'failed', visits, ...failureOf(failure) };
  });
  const unseen = [...failures.values()].flat().map((test): TestRun => {
    const { className, method } = test;
    return {
      className,
      method,
      outcome: 'failed',
      ms: 0,
      steps: 0,
      phases: 0,
      sites: [],
      visits: new Map(),
      ...failureOf(test),
    };
  });
  return [...joined, ...unseen];
}

/** Coverage from the build tool's own JVM: slower than ours, and true to the build in every detail. */
export async function coverageUnderBuild(
  module: TestedModule,
  tests: TestName[],
  { build, run, sites, onWarning }: JvmContext,
  testUnderBuild: (request: BuildTestRequest) => Promise<ReportedTest[]>,
): Promise<TestRun[]> {
  const folder = mkdtempSync(join(run.scratch, 'coverage-'));
  const jvmArguments = agentArguments(
    build,
    module,
    await helperFor(build, module, run),
    run.scratch,
    folder,
  );
  const reported = await testUnderBuild({ module, tests, jvmArguments });
  const recorded: TestRun[] = [];
  for (const name of readdirSync(folder)) {
    const reader = new EventReader(sites);
    for (const line of readFileSync(join(folder, name), 'utf8').split('\n')) {
      const event = reader.read(line);
      if (event && 'test' in event) recorded.push(event.test);
      if (event && 'warning' in event) onWarning?.(event.warning);
    }
  }
  return joinWithReports(recorded, reported);
}
