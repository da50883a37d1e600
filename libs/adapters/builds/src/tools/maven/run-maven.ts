import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { basename, delimiter, join, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { InputError } from '@faultline/errors';
import { findProgram } from '../../commands/programs';
import type { BuildLocation, ToolRun } from '../build-model';
import { splitArguments } from './arguments';
import { propertiesText } from './properties';
import { spyExtension } from './spy-extension';
import type { Step } from './steps';

/** Plugins that check, measure or reformat code. They take long, some edit sources, and no test needs them. */
const CHECKS = [
  'maven-(enforcer|checkstyle|pmd|javadoc|artifact)-plugin',
  '(jacoco|cobertura|spotless|formatter|impsort|fmt|prettier|sortpom|tidy|spring-javaformat)-maven-plugin',
  '(animal-sniffer|spotbugs|findbugs|modernizer|japicmp|revapi|clirr|rewrite)-maven-plugin',
  'apache-rat-plugin|forbiddenapis|dependency-check-maven|license-maven-plugin',
].join('|');

/** Plugins of the phase `package` that make nothing for a test, and may send an image somewhere. */
const PUBLISHERS = 'maven-(source|gpg|site)-plugin|(jib|docker|dockerfile|native)-maven-plugin';
/** Of the plugins that a pom binds to `package`, only these run. */
const PACKERS = 'maven-(jar|war|ejb|shade|bundle|assembly)-plugin|(moditect|bnd)-maven-plugin';
const NEEDS_JARS = /^\[ERROR\].*(module not found: |has not been packaged yet)/m;

const EXTENSIONS = 'maven.ext.class.path';

export interface MavenRequest {
  /** Folders of the modules to build, with what they need. None means all. */
  modules: string[];
  options?: string[];
  /** For MavenSpy.java. */
  spy?: Record<string, string>;
  timeoutMs?: number;
}

export interface MavenResult extends Awaited<ReturnType<ToolRun['run']>> {
  steps: Step[];
  /** What went wrong in the spy, such as a jar that could not be fetched. */
  problems: string[];
}

/** Runs Maven with our spy inside: once, unless a module needs another's jar, which the phase `test` does not make. */
export async function runMaven(
  location: BuildLocation,
  run: ToolRun,
  request: MavenRequest,
): Promise<MavenResult> {
  const result = await runPhase('test', location, run, request);
  const needsJars = result.exitCode !== 0 && NEEDS_JARS.test(result.output);
  return needsJars ? runPhase('package', location, run, request) : result;
}

async function runPhase(
  phase: 'test' | 'package',
  location: BuildLocation,
  run: ToolRun,
  request: MavenRequest,
): Promise<MavenResult> {
  const { root, program } = location;
  if (basename(program) === program && !findProgram(program, root, process.env)) {
    throw new InputError(
      `${root} is built by Maven, but there is no ${program} on PATH: install Maven, or add its wrapper`,
    );
  }
  const folder = await mkdtemp(join(run.scratch, 'maven-'));
  const dropped = phase === 'test' ? CHECKS : `${CHECKS}|${PUBLISHERS}`;
  await writeFile(
    join(folder, 'request.properties'),
    propertiesText({ dropped, packers: PACKERS, ...request.spy }),
  );
  const extensions = [...(await usersExtensions(root)), await spyExtension(run)];
  const selected = request.modules.map((module) => relative(root, module) || '.');
  const args = [
    '-B',
    `-D${EXTENSIONS}=${extensions.join(delimiter)}`,
    `-Dfaultline.spy=${folder}`,
    ...(selected.length > 0 ? ['-pl', selected.join(','), '-am'] : []),
    ...(request.options ?? []),
    phase,
  ];
  // A short run gains nothing from the optimising compiler. The user's options come later, and win.
  const env = { MAVEN_OPTS: `-XX:TieredStopAtLevel=1 ${process.env.MAVEN_OPTS ?? ''}` };
  const result = await run.run(program, args, { cwd: root, env, timeoutMs: request.timeoutMs });
  const lines = (await textOf(join(folder, 'steps.jsonl'))).split('\n').slice(0, -1);
  const facts = lines.map((line) => JSON.parse(line) as Step | { problem: string });
  return {
    ...result,
    output: stripVTControlCharacters(result.output),
    steps: facts.filter((fact) => 'goal' in fact),
    problems: facts.flatMap((fact) => ('problem' in fact ? [fact.problem] : [])),
  };
}

/** Our property would hide the user's. Of the places where they can set it, the last wins. */
async function usersExtensions(root: string): Promise<string[]> {
  const places = [
    await textOf(join(root, '.mvn', 'jvm.config')),
    process.env.MAVEN_OPTS ?? '',
    await textOf(join(root, '.mvn', 'maven.config')),
    process.env.MAVEN_ARGS ?? '',
  ];
  const words = places.flatMap((text) => splitArguments(text.replace(/^\s*#.*/gm, '')));
  const setting = words.findLast((word) => word.replace(/^(-D|--define=)/, '').startsWith(`${EXTENSIONS}=`));
  return setting ? [setting.slice(setting.indexOf(EXTENSIONS) + EXTENSIONS.length + 1)] : [];
}

function textOf(optionalFile: string): Promise<string> {
  return readFile(optionalFile, 'utf8').catch(() => '');
}
