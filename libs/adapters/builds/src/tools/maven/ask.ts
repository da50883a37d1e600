import { InputError } from '@faultline/errors';
import type { Build, BuildLocation, Module, ToolRun } from '../build-model';
import { failureOf } from './failure';
import { type MavenResult, runMaven } from './run-maven';
import { javaHomeOf, primaryOf, sourceSetOf } from './source-set';
import type { CompilerStep, Step } from './steps';
import { primarySurefire, testSettingsOf } from './test-settings';

export async function ask(location: BuildLocation, run: ToolRun, wanted: string[] = []): Promise<Build> {
  const result = await runMaven(location, run, { modules: wanted, options: ['-DskipTests'] });
  if (wanted.length > 0 && missedModules(result)) return ask(location, run);
  if (result.exitCode !== 0) throw failureOf(location.root, result.output);
  const [problem] = result.problems;
  if (problem) throw new InputError(`Maven cannot describe ${location.root}: ${problem}`);
  const [first] = result.steps;
  if (!first) throw new InputError(`Maven compiles no Java in ${location.root}`);
  const steps = result.steps.map((step) => withOutputsBeforeJars(step, result.steps));
  const folders = new Set(steps.map(({ folder }) => folder));
  const modules = [...folders].flatMap((folder) => moduleOf(steps.filter((step) => step.folder === folder)));
  return { ...location, modules, asm: first.asm };
}

/** A caller's guess may be a folder that is no module, or one that only lists others. */
function missedModules({ exitCode, output, steps, problems }: MavenResult): boolean {
  if (exitCode === 0) return steps.length === 0 && problems.length === 0;
  return output.includes('Could not find the selected project in the reactor');
}

/** Where modules had to be packaged, Maven names their jars, which an edit leaves stale. */
function withOutputsBeforeJars(step: Step, all: Step[]): Step {
  const libraries = step.libraries.flatMap((library) => {
    const owner = all.find(({ project }) => project === library.id);
    const output = library.classifier === 'tests' ? owner?.testOutput : owner?.mainOutput;
    const isOther = Boolean(library.classifier) && library.classifier !== 'tests';
    return !output || isOther || output === library.path
      ? [library]
      : [{ ...library, path: output }, library];
  });
  return { ...step, libraries };
}

function moduleOf(steps: Step[]): Module[] {
  const compiling = (goal: string): CompilerStep[] =>
    steps.filter((step): step is CompilerStep => step.goal === goal);
  const compiler = primaryOf(compiling('compile')) ?? primaryOf(compiling('testCompile'));
  if (!compiler) return [];
  const surefire = primarySurefire(steps.filter((step) => step.goal === 'test'));
  const tests = surefire && testSettingsOf(surefire);
  const main = sourceSetOf(compiling('compile'), tests?.classPath ?? []);
  const test = sourceSetOf(compiling('testCompile'), tests?.classPath ?? []);
  const module = {
    name: compiler.project.slice(compiler.project.indexOf(':')),
    folder: compiler.folder,
    javaHome: javaHomeOf(compiler),
    main,
    test,
  };
  return [tests && test.sourceRoots.length > 0 ? { ...module, tests } : module];
}
