import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { sha256 } from '@faultline/disk';
import { Failure } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { excerptOf } from '../commands/excerpt';
import type { Build, Module, TestFramework, TestSettings, ToolRun } from '../tools/build-model';

export const FRAMEWORK_CLASSES: Record<TestFramework, string> = {
  'junit-platform': 'JUnitPlatform',
  junit4: 'JUnit4',
  junit3: 'JUnit3',
  testng: 'TestNg',
};

/** Each goes on a class path of its own. */
const PACKAGES = ['probe', 'instrument', 'runner'] as const;

export type Helper = Record<(typeof PACKAGES)[number] | 'agentJar', string>;

export type TestedModule = Module & { tests: TestSettings };

function sourcesFor(framework: TestFramework): string[] {
  const folder = installedPath('dist', 'jvm');
  const others = Object.values(FRAMEWORK_CLASSES).filter((name) => name !== FRAMEWORK_CLASSES[framework]);
  return readdirSync(folder)
    .filter((name) => name.endsWith('.java') && !others.includes(basename(name, '.java')))
    .map((name) => join(folder, name));
}

async function runTool(
  name: string,
  args: string[],
  cwd: string,
  javaHome: string,
  run: ToolRun,
): Promise<void> {
  const program = join(javaHome, 'bin', name);
  const { exitCode, output } = await run.run(program, ['-J-XX:TieredStopAtLevel=1', ...args], { cwd });
  if (exitCode !== 0)
    throw new Failure('unavailable', `cannot build the test runner with ${javaHome}${excerptOf(output)}`);
}

export function compileHelper(folder: string, args: string[], javaHome: string, run: ToolRun): Promise<void> {
  const options = ['-source', '8', '-target', '8', '-nowarn', '-proc:none', '-encoding', 'UTF-8', '-d', '.'];
  return runTool('javac', [...options, ...args], folder, javaHome, run);
}

/** A folder in the cache, which `fill` fills once for each `key`. */
export async function keptFolder(
  run: ToolRun,
  name: string,
  key: unknown,
  fill: (draft: string) => Promise<void>,
): Promise<string> {
  const folder = join(run.cacheFolder, `${name}-${sha256(Buffer.from(JSON.stringify(key))).slice(0, 24)}`);
  if (existsSync(folder)) return folder;
  const draft = mkdtempSync(`${folder}.`);
  try {
    await fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    // Another run may have been quicker.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

async function compileInto(
  folder: string,
  sources: string[],
  libraries: string[],
  javaHome: string,
  run: ToolRun,
): Promise<void> {
  writeFileSync(join(folder, 'manifest'), 'Premain-Class: faultline.probe.Agent\n');
  await Promise.all([
    compileHelper(folder, ['-cp', libraries.join(delimiter), ...sources], javaHome, run),
    runTool('jar', ['cfm', 'agent.jar', 'manifest', 'manifest'], folder, javaHome, run),
  ]);
  for (const name of PACKAGES) {
    mkdirSync(join(folder, name, 'faultline'), { recursive: true });
    renameSync(join(folder, 'faultline', name), join(folder, name, 'faultline', name));
  }
}

/** Compiled once against the project's own version of its test framework, so that the two always fit. */
export async function helperFor(build: Build, module: TestedModule, run: ToolRun): Promise<Helper> {
  const sources = sourcesFor(module.tests.framework);
  const frameworkJars = module.tests.classPath.filter((path) =>
    /junit|testng|opentest4j|apiguardian|jspecify/i.test(basename(path)),
  );
  const libraries = [build.asm, ...frameworkJars];
  const key = [module.javaHome, libraries, sources.map((path) => readFileSync(path, 'utf8'))];
  const folder = await keptFolder(run, 'runner', key, (draft) =>
    compileInto(draft, sources, [...libraries, ...module.tests.classPath], module.javaHome, run),
  );
  const [probe, instrument, runner] = PACKAGES.map((name) => join(folder, name));
  return { probe, instrument, runner, agentJar: join(folder, 'agent.jar') };
}
