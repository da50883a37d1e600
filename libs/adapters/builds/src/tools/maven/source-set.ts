import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import type { SourceSet } from '../build-model';
import { forClassPath, splitArguments } from './arguments';
import { childrenOf, type CompilerStep, isOn, listOf, valueOf } from './steps';

/** Checks, warnings, and options for javac's own JVM. */
const NEEDLESS =
  /^(-Xplugin|-Xep|-Werror|-Xlint|-Xdoclint|-J|-XDcompilePolicy|-XDshould-stop|--should-stop|-deprecation|-verbose)/;
/** These name paths of sources, classes or outputs. */
const PATH_OPTION = /^(-[dsh]|-cp|-classpath|--class-path|-sourcepath|--source-path|--module-source-path)$/;

/** The execution that compiles the ordinary sources, and not those of one release of Java. */
export function primaryOf(steps: CompilerStep[]): CompilerStep | undefined {
  const ordinary = steps.filter((step) => !isOn(step.settings, 'multiReleaseOutput'));
  return ordinary.find((step) => step.id.startsWith('default-')) ?? ordinary[0] ?? steps[0];
}

/** `steps` share a goal. What goes to an output that tests do not see, such as another release's, is left out. */
export function sourceSetOf(steps: CompilerStep[], testClassPath: string[]): SourceSet {
  const primary = primaryOf(steps);
  if (!primary) return { sourceRoots: [], outputs: [], classPath: [], compilerArguments: [] };
  const seen = [primary, ...steps].filter((step) =>
    [outputOf(primary), ...testClassPath].includes(outputOf(step)),
  );
  const isMain = primary.goal === 'compile';
  const libraries = primary.libraries.filter(
    ({ scope }) => !isMain || (scope !== 'test' && scope !== 'runtime'),
  );
  return {
    sourceRoots: [...new Set(seen.flatMap(sourceRootsOf))].filter((root) => existsSync(root)),
    outputs: [...new Set(seen.map(outputOf))],
    classPath: [...(isMain ? [] : [primary.mainOutput]), ...libraries.map(({ path }) => path)],
    compilerArguments: compilerArgumentsOf(primary),
  };
}

export function javaHomeOf({ settings, javaHome }: CompilerStep): string {
  const javac = isOn(settings, 'fork') ? valueOf(settings, 'executable') : undefined;
  return javac && isAbsolute(javac) ? dirname(dirname(javac)) : javaHome;
}

function outputOf({ settings, folder, goal, mainOutput, testOutput }: CompilerStep): string {
  const usual = goal === 'compile' ? mainOutput : testOutput;
  const output = resolve(folder, valueOf(settings, 'outputDirectory') ?? usual);
  const release = isOn(settings, 'multiReleaseOutput') && valueOf(settings, 'release');
  return release ? join(output, 'META-INF', 'versions', release) : output;
}

function sourceRootsOf({ settings, folder, goal }: CompilerStep): string[] {
  const generated = goal === 'compile' ? 'generatedSourcesDirectory' : 'generatedTestSourcesDirectory';
  const roots = [...listOf(settings, 'compileSourceRoots'), valueOf(settings, generated)];
  return roots.flatMap((root) => (root ? [resolve(folder, root)] : []));
}

export function compilerArgumentsOf(step: CompilerStep): string[] {
  const { settings } = step;
  const option = (flag: string, value?: string): string[] => (value ? [flag, value] : []);
  const own = (name: string): string | undefined =>
    (step.goal === 'testCompile' ? valueOf(settings, forTests(name)) : undefined) ?? valueOf(settings, name);
  const release = own('release');
  // The javac of JDK 8 knows no `--release`.
  const isJdk8 = existsSync(join(javaHomeOf(step), 'lib', 'tools.jar'));
  const levels = [
    ...option('-source', release ?? own('source')),
    ...option('-target', release ?? own('target')),
  ];
  return [
    ...(release && !isJdk8 ? ['--release', release] : levels),
    ...option('-encoding', valueOf(settings, 'encoding')),
    ...(isOn(settings, 'parameters') ? ['-parameters'] : []),
    ...(isOn(settings, 'enablePreview') ? ['--enable-preview'] : []),
    ...processorArguments(step),
    ...forClassPath(freeArguments(step, own('compilerArgument'))),
  ];
}

function forTests(name: string): string {
  return `test${name.charAt(0).toUpperCase()}${name.slice(1)}`;
}

function processorArguments({ settings, processors }: CompilerStep): string[] {
  const proc = valueOf(settings, 'proc');
  const hasOnlyChecks =
    childrenOf(settings, 'annotationProcessorPaths').length > 0 && processors.length === 0;
  if (proc === 'none' || hasOnlyChecks) return ['-proc:none'];
  const names = listOf(settings, 'annotationProcessors');
  return [
    ...(proc === 'full' ? ['-proc:full'] : []),
    ...(processors.length > 0 ? ['-processorpath', processors.map(({ path }) => path).join(delimiter)] : []),
    ...(names.length > 0 ? ['-processor', names.join(',')] : []),
  ];
}

/** What the pom passes straight to javac, in any of the plugin's three ways. */
function freeArguments({ settings }: CompilerStep, line = ''): string[] {
  const ofTests = childrenOf(settings, 'testCompilerArguments');
  const named = (ofTests.length > 0 ? ofTests : childrenOf(settings, 'compilerArguments')).flatMap(
    ({ name, value }) => {
      const flag = name.startsWith('-') ? name : `-${name}`;
      if (!value) return [flag];
      return flag.startsWith('-A') ? [`${flag}=${value}`] : [flag, value];
    },
  );
  const args = [...named, ...splitArguments(line), ...listOf(settings, 'compilerArgs')];
  return args.filter(
    (argument, at) =>
      !NEEDLESS.test(argument) && !PATH_OPTION.test(argument) && !PATH_OPTION.test(args[at - 1] ?? ''),
  );
}
