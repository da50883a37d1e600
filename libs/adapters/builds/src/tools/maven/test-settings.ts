import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { TestFramework, TestSettings } from '../build-model';
import { forClassPath, splitArguments } from './arguments';
import { parseProperties } from './properties';
import { childrenOf, isOn, type Library, listOf, type SurefireStep, valueOf } from './steps';

const DEFAULT_INCLUDES = ['**/Test*.class', '**/*Test.class', '**/*Tests.class', '**/*TestCase.class'];
const DEFAULT_EXCLUDES = ['**/*$*'];
const COVERAGE_OR_DEBUGGER =
  /^(-javaagent:[^=]*(jacoco|cobertura|intellij-coverage)[^/\\]*\.jar|-agentlib:jdwp|-Xrunjdwp|-Xdebug$)/;
const OUR_PROPERTIES = new Set(['faultline.spy', 'maven.ext.class.path', 'skipTests']);
const PROVIDERS = new Map<string, TestFramework>([
  ['surefire-junit-platform', 'junit-platform'],
  ['surefire-junit47', 'junit4'],
  ['surefire-junit4', 'junit4'],
  ['surefire-testng', 'testng'],
  ['surefire-junit3', 'junit3'],
]);
const EXCLUDED_SCOPES = new Map([
  ['compile', ['compile', 'provided', 'system']],
  ['runtime', ['compile', 'runtime']],
  ['compile+runtime', ['compile', 'provided', 'system', 'runtime']],
  ['runtime+system', ['compile', 'runtime', 'system']],
  ['test', ['compile', 'provided', 'system', 'runtime', 'test']],
]);

/** How one execution of Surefire runs tests. Nothing, if the module has no framework for them. */
export function testSettingsOf(step: SurefireStep): TestSettings | undefined {
  const { settings, folder } = step;
  const framework = frameworkOf(step);
  if (!framework) return undefined;
  const jvm = valueOf(settings, 'jvm');
  const workingFolder = resolve(folder, inFirstFork(valueOf(settings, 'workingDirectory') ?? '.'));
  const variables = childrenOf(settings, 'environmentVariables');
  return {
    framework,
    java: jvm ? resolve(folder, jvm) : join(step.javaHome, 'bin', 'java'),
    jvmArguments: [
      ...(valueOf(settings, 'enableAssertions') === 'false' ? [] : ['-ea']),
      ...forClassPath(splitArguments(step.argLine)).filter(
        (argument) => !COVERAGE_OR_DEBUGGER.test(argument),
      ),
      ...[...systemPropertiesOf(step)].map(([name, value]) => `-D${name}=${inFirstFork(value)}`),
    ],
    environment: Object.fromEntries(variables.map(({ name, value }) => [name, inFirstFork(value ?? '')])),
    workingFolder,
    classPath: classPathOf(step),
    ...patternsOf(step),
    includedTags: listOf(settings, 'groups'),
    excludedTags: listOf(settings, 'excludedGroups'),
    reportsFolder: resolve(folder, valueOf(settings, 'reportsDirectory') ?? 'target/surefire-reports'),
  };
}

function frameworkOf({ providers, libraries, addedLibraries }: SurefireStep): TestFramework | undefined {
  for (const [provider, framework] of PROVIDERS) if (providers.includes(provider)) return framework;
  const versions = new Map([...addedLibraries, ...libraries].map(({ id, version }) => [id, version]));
  if (versions.has('org.junit.platform:junit-platform-launcher')) return 'junit-platform';
  if (versions.has('org.testng:testng')) return 'testng';
  const junit = versions.get('junit:junit') ?? versions.get('junit:junit-dep');
  if (junit === undefined) return undefined;
  return junit.startsWith('3.') ? 'junit3' : 'junit4';
}

function inFirstFork(text: string): string {
  return text.replace(/\$\{surefire\.(forkNumber|threadNumber)\}/g, '1');
}

/** In Surefire's order, where the later wins. */
function systemPropertiesOf(step: SurefireStep): Map<string, string> {
  const { settings, folder } = step;
  const old = childrenOf(settings, 'systemProperties').map((one): [string, string] =>
    one.name === 'property'
      ? [valueOf(one, 'name') ?? '', valueOf(one, 'value') ?? '']
      : [one.name, one.value ?? ''],
  );
  const variables = childrenOf(settings, 'systemPropertyVariables');
  const promotes = valueOf(settings, 'promoteUserPropertiesToSystemProperties') !== 'false';
  return new Map([
    ...old,
    ...parseProperties(textOfFile(step, 'systemPropertiesFile')),
    ...variables.map(({ name, value }): [string, string] => [name, value ?? '']),
    ...Object.entries(promotes ? step.userProperties : {}).filter(([name]) => !OUR_PROPERTIES.has(name)),
    ['basedir', folder],
    ['localRepository', step.localRepository],
    ...configurationParametersOf(step),
  ]);
}

/** The JUnit Platform also reads its parameters from system properties. */
function configurationParametersOf({ settings }: SurefireStep): [string, string][] {
  const parameters = childrenOf(settings, 'properties').find(
    ({ name }) => name === 'configurationParameters',
  );
  return parseProperties(parameters?.value ?? '');
}

function classPathOf(step: SurefireStep): string[] {
  const { settings, folder } = step;
  const excluded = listOf(settings, 'classpathDependencyExcludes');
  const scopes = EXCLUDED_SCOPES.get(valueOf(settings, 'classpathDependencyScopeExclude') ?? '') ?? [];
  const kept = step.libraries.filter(
    (library) =>
      !scopes.includes(library.scope ?? '') && !excluded.some((pattern) => matches(library, pattern)),
  );
  const added = step.addedLibraries.filter(
    ({ id }, at, all) => !kept.some((own) => own.id === id) && all.findIndex((one) => one.id === id) === at,
  );
  const paths = [
    valueOf(settings, 'testClassesDirectory') ?? step.testOutput,
    valueOf(settings, 'classesDirectory') ?? step.mainOutput,
    ...kept.map(({ path }) => path),
    ...listOf(settings, 'additionalClasspathElements').flatMap((element) => element.split(/\s*,\s*/)),
    ...added.map(({ path }) => path),
  ];
  return [...new Set(paths.map((path) => resolve(folder, path)))];
}

/** `group:artifact[:type[:classifier][:version]]`, with `*` for any text. */
function matches({ id, classifier, version }: Library, pattern: string): boolean {
  const source = pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  const names = [`${id}:jar:${version}`, `${id}:jar:${classifier}:${version}`];
  return names.some((name) => new RegExp(`^${source}(:|$)`).test(name));
}

function patternsOf(step: SurefireStep): Pick<TestSettings, 'includes' | 'excludes'> {
  const read = (name: string): string[] =>
    [...listOf(step.settings, name), ...textOfFile(step, `${name}File`).split('\n')]
      .flatMap((line) => (line.includes('%regex[') ? [line] : line.split(',')))
      .map((pattern) => pattern.trim())
      .filter((pattern) => pattern && !pattern.startsWith('#'));
  const [included, excluded] = [read('includes'), read('excludes')];
  const includes = included.filter((pattern) => !pattern.startsWith('!')).map(classGlob);
  const negated = included.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  // A pattern that names methods leaves the rest of its class in.
  const globs = (patterns: string[]): string[] => patterns.filter((one) => !one.includes('#')).map(classGlob);
  return {
    includes: included.length > 0 ? includes : DEFAULT_INCLUDES,
    excludes: [...(excluded.length > 0 ? globs(excluded) : DEFAULT_EXCLUDES), ...globs(negated)],
  };
}

/** Surefire takes `CartTest`, `org.example.*Test` and `org/example/CartTest.java`, each in any folder. */
function classGlob(pattern: string): string {
  if (pattern.startsWith('%regex[')) return pattern.replace(/#.*\]$/, ']');
  const name = pattern.replace(/#.*/, '').replace(/\.(java|class|\*)$/, (ending) => {
    return ending === '.*' && !pattern.includes('/') && /^[a-z]/.test(pattern) ? ending : '';
  });
  const path = name.replace(/[.\\]/g, '/').replace(/\*\*$/, '**/*') || '*';
  return `${path.startsWith('**/') ? '' : '**/'}${path}.class`;
}

function textOfFile({ settings, folder }: SurefireStep, parameter: string): string {
  const name = valueOf(settings, parameter);
  return name && existsSync(resolve(folder, name)) ? readFileSync(resolve(folder, name), 'utf8') : '';
}

/** The execution that stands for the module's tests. */
export function primarySurefire(steps: SurefireStep[]): SurefireStep | undefined {
  const running = steps.filter(({ settings }) => !isOn(settings, 'skip'));
  return running.find(({ id }) => id === 'default-test') ?? running[0];
}
