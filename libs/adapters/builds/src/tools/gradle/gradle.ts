import { mkdtemp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import type { BuildLocation, BuildTool, ReportedTest, TestName, ToolRun } from '../build-model';
import { readReports } from '../reports';
import { type ModuleDescription, modulesOf } from './description';
import { failureOf } from './failures';

const ASM = 'org.ow2.asm:asm:9.9.1';
const OPTIONS = [
  '--console=plain',
  '--no-daemon',
  '-Pkotlin.compiler.execution.strategy=in-process',
  '--no-scan',
  '--no-watch-fs',
  // The init script looks at every project, and does so while tasks run.
  '--no-configuration-cache',
  '--no-configure-on-demand',
  '-Dorg.gradle.unsafe.isolated-projects=false',
  // These override gradle.properties, where a build may make a deprecation fail, or hide its output.
  '--warning-mode=none',
  '-Dorg.gradle.logging.level=lifecycle',
];
const JVM_DIED =
  /Process 'Gradle Test Executor \d+' finished with|Test process encountered an unexpected problem|Could not complete execution for Gradle Test Executor/;

/** The init script writes its answers to `folder`. */
async function start(
  location: BuildLocation,
  run: ToolRun,
  task: string,
  request: object,
  timeoutMs?: number,
): Promise<Awaited<ReturnType<ToolRun['run']>> & { folder: string }> {
  const folder = await mkdtemp(join(run.scratch, 'gradle-'));
  const file = join(folder, 'request.json');
  await writeFile(file, JSON.stringify(request));
  const script = installedPath('dist', 'faultline-init.gradle');
  const args = [...OPTIONS, '--init-script', script, `-Pfaultline.request=${file}`, task];
  return { folder, ...(await run.run(location.program, args, { cwd: location.root, timeoutMs })) };
}

/** JUnit 4 names each run of a parameterised method `method[…]`. */
const patternsOf = ({ className, method }: TestName): string[] =>
  method === undefined ? [className] : [`${className}.${method}`, `${className}.${method}[*]`];

const isSameTest = (a: TestName, b: TestName): boolean =>
  a.className === b.className && a.method === b.method;

function deathOf(output: string): string | undefined {
  if (!JVM_DIED.test(output)) return undefined;
  const code = /Gradle Test Executor \d+' finished with non-zero (exit value -?\d+)/.exec(output)?.[1];
  return `The JVM ended during the test${code ? `, with ${code}` : ''}`;
}

export const gradle: BuildTool = {
  async ask(location, run, wanted = []) {
    const { folder, exitCode, output } = await start(location, run, ':faultlineAsk', { wanted, asm: ASM });
    if (exitCode !== 0) throw failureOf(location, output);
    const names = (await readdir(folder)).filter((name) => name.startsWith('module-')).sort();
    const descriptions = await Promise.all(
      names.map(async (name) => JSON.parse(await readFile(join(folder, name), 'utf8')) as ModuleDescription),
    );
    const asm = descriptions.find((module) => module.asm)?.asm;
    if (asm === undefined)
      throw new InputError(
        `Gradle could not fetch ${ASM} from the build's repositories: ${descriptions[0]?.asmFailure}`,
      );
    return { ...location, modules: modulesOf(descriptions), asm };
  },

  async test(location, run, { module, tests, jvmArguments = [], timeoutMs }) {
    const task = `${module.name.replace(/:$/, '')}:test`;
    const request = { module: module.name, patterns: tests.flatMap(patternsOf), jvmArguments };
    const { folder, exitCode, output, timedOut } = await start(location, run, task, request, timeoutMs);
    const finished = await readReports(join(folder, 'finished'));
    const interruption = timedOut ? 'The test did not end in time' : deathOf(output);
    if (interruption === undefined) {
      if (exitCode !== 0 && finished.length === 0) throw failureOf(location, output);
      return finished;
    }
    const unfinished = await readReports(join(folder, 'unfinished'));
    if (unfinished.length + finished.length === 0)
      throw timedOut
        ? new InputError(`Gradle started no test of ${task} in time`)
        : failureOf(location, output);
    return [
      ...finished.filter((test) => !unfinished.some((other) => isSameTest(test, other))),
      ...unfinished.map((test): ReportedTest => ({ ...test, outcome: 'failed', failure: interruption })),
    ];
  },
};
