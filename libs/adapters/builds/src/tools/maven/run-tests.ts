import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@faultline/errors';
import type { BuildLocation, BuildTestRequest, ReportedTest, TestName, ToolRun } from '../build-model';
import { readReports } from '../reports';
import { joinArguments } from './arguments';
import { failureOf } from './failure';
import { type MavenResult, runMaven } from './run-maven';

export async function runTests(
  location: BuildLocation,
  run: ToolRun,
  request: BuildTestRequest,
): Promise<ReportedTest[]> {
  const { module, tests, jvmArguments = [], timeoutMs } = request;
  // A folder of our own holds this run's reports alone, and leaves the user's as they are.
  const reports = await mkdtemp(join(run.scratch, 'reports-'));
  const spy = {
    module: module.folder,
    tests: selectionOf(tests),
    argLine: joinArguments(jvmArguments),
    'surefire.reportsDirectory': reports,
    'surefire.disableXmlReport': 'false',
    'surefire.trimStackTrace': 'false',
    'surefire.skipTests': 'false',
    'surefire.skipAfterFailureCount': '0',
    'surefire.failIfNoTests': 'false',
    'surefire.failIfNoSpecifiedTests': 'false',
    'surefire.testFailureIgnore': 'true',
  };
  const result = await runMaven(location, run, { modules: [module.folder], spy, timeoutMs });
  const [problem] = result.problems;
  if (problem) throw new InputError(`Maven cannot run the tests of ${module.folder}: ${problem}`);

  const hasDied = /The forked VM terminated|error in the forked process|There was a timeout/.test(
    result.output,
  );
  const wasCutShort = result.timedOut || hasDied;
  // A run that is cut short may leave half a report. Its class is among the unfinished.
  const reported = await readReports(reports, 0, wasCutShort ? () => undefined : undefined);
  const unfinished = wasCutShort ? unfinishedTests(result, request) : [];
  if (reported.length + unfinished.length === 0) {
    if (result.timedOut) throw new InputError(`Maven ran no test of ${module.folder} within ${timeoutMs} ms`);
    if (result.exitCode !== 0 || hasDied) throw failureOf(location.root, result.output);
  }
  return [...reported.filter((test) => isWanted(test, tests)), ...unfinished];
}

/** An old Surefire, and JUnit 3, run whole classes. */
function isWanted({ className, method }: ReportedTest, tests: TestName[]): boolean {
  const named = tests.filter((test) => test.className === className);
  return !method || named.length === 0 || named.some((test) => !test.method || test.method === method);
}

/** `a.CartTest#adds+adds[*]`: the second form is how JUnit 4 names the runs of a parameterised test. */
function selectionOf(tests: TestName[]): string {
  const patterns = tests.map(({ className, method }) =>
    method === undefined ? className : `${className}#${method}+${method}[*]`,
  );
  return [...new Set(patterns)].join(',');
}

/** Surefire writes no report for a class that hangs or ends the JVM, but its log shows that it began. */
function unfinishedTests({ output, timedOut }: MavenResult, { tests }: BuildTestRequest): ReportedTest[] {
  const running = new Set<string>();
  const events = /^(?:\[\w+\] )?(?:Running ([\p{L}\p{N}_$.]+)|Tests run:.* in (\S+))\s*$/gmu;
  for (const [, started, ended = ''] of output.matchAll(events)) {
    if (started) running.add(started);
    else running.delete(ended);
  }
  const crashed = /Crashed tests:\s*\n(?:\[ERROR\] )?([\p{L}\p{N}_$.]+)\s*$/mu.exec(output)?.[1];
  if (crashed) running.add(crashed);
  const exitCode = /Process Exit Code: (\d+)/.exec(output)?.[1];
  const cause = /java\.lang\.OutOfMemoryError.*/.exec(output)?.[0] ?? (exitCode && `exit code ${exitCode}`);
  const failure = timedOut
    ? 'The test did not end in time'
    : `The test's JVM ended early${cause ? `: ${cause}` : ''}`;
  return [...running].map((className) => {
    const named = tests.filter((test) => test.className === className);
    return { ...(named.length === 1 ? named[0] : {}), className, outcome: 'failed', seconds: 0, failure };
  });
}
