import { testClassesOf, type TestedModule, type TestRequest } from '@faultline/builds';
import type { Failures } from './find-failures';
import type { ModuleRun, RedBuild } from './red-build';

/** With this many passing tests through the suspect code, more change the order little. */
const ENOUGH_TESTS = 30;
const MAX_CLASSES = 5;
const MAX_MS = 4000;

/** `org/example/Cart.java` has `org.example.CartTest`, `CartTotalTests` and `TestCart`. */
function isTestOf(file: string, testClass: string): boolean {
  const [, folder = '', name] = /^(.*\/)?(.*)\.java$/.exec(file) ?? [];
  const prefix = folder.replaceAll('/', '.');
  const simple = testClass.startsWith(prefix) ? testClass.slice(prefix.length) : '.';
  return !simple.includes('.') && (simple.startsWith(name) || simple === `Test${name}`);
}

/** Passing tests of the classes that the failing tests ran, where few have run so far. `files` are best first. */
export async function runNeighbours(
  red: RedBuild,
  { failing, passing }: Failures,
  files: string[],
): Promise<ModuleRun[]> {
  const module: TestedModule = failing[0].module;
  const suspects = new Set(
    failing.flatMap(({ sites }) => sites).filter((site) => red.sites.at(site).file === files[0]),
  );
  if (passing.filter(({ sites }) => sites.some((site) => suspects.has(site))).length >= ENOUGH_TESTS)
    return [];
  return runTestsOf(red, module, files, [...failing, ...passing]);
}

/** The passing tests of the classes that are named after some files, other than those that are `known` to have run. */
export async function runTestsOf(
  red: RedBuild,
  module: TestedModule,
  files: string[],
  known: ModuleRun[],
  { lane, ...request }: Pick<TestRequest, 'newLoader' | 'until'> & { lane?: number } = {},
): Promise<ModuleRun[]> {
  const ran = new Set(known.map(({ className }) => className.split('$')[0]));
  const others = testClassesOf(module).filter((name) => !ran.has(name));
  const chosen = [...new Set(files.flatMap((file) => others.filter((name) => isTestOf(file, name))))].slice(
    0,
    MAX_CLASSES,
  );
  if (chosen.length === 0) return [];
  const runs = await (
    await red.jvm(module, lane)
  ).run({
    tests: chosen.map((className) => ({ className })),
    withSites: true,
    timeoutMs: red.timeoutMs,
    maxMs: MAX_MS,
    stopsAtEnding: true,
    ...request,
  });
  return runs.filter(({ outcome }) => outcome === 'passed').map((run) => ({ ...run, module }));
}
