import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { destinationOf } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { findProgram } from '../commands/programs';
import type { BuildLocation } from '../tools/build-model';
import { GRADLE_FILES, GRADLE_SETTINGS, holdsAny } from './file-lists';
import { reactorOf } from './poms';

const WRAPPERS = {
  maven: {
    script: 'mvnw',
    onWindows: 'mvnw.cmd',
    needs: '.mvn/wrapper/maven-wrapper.properties',
    plain: 'mvn',
  },
  gradle: {
    script: 'gradlew',
    onWindows: 'gradlew.bat',
    needs: 'gradle/wrapper/gradle-wrapper.jar',
    plain: 'gradle',
  },
};

/** The folder itself comes first. */
export const foldersAbove = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersAbove(dirname(folder))];

function locationAt(tool: BuildLocation['tool'], root: string): BuildLocation {
  const { script, onWindows, needs, plain } = WRAPPERS[tool];
  const wrapper = join(root, process.platform === 'win32' ? onWindows : script);
  // What a wrapper needs is often left out of a repository, and the installed tool is then the better try.
  const works = existsSync(wrapper) && (existsSync(join(root, needs)) || !findProgram(plain));
  return { tool, root, program: works ? wrapper : plain };
}

function mavenAround(folder: string): BuildLocation {
  let root = folder;
  for (const outer of foldersAbove(folder))
    if (reactorOf(outer).some((pom) => dirname(pom) === root)) root = outer;
  return locationAt('maven', root);
}

/** Gradle itself goes by the nearest settings. */
const gradleAround = (folder: string): BuildLocation =>
  locationAt('gradle', foldersAbove(folder).find((each) => holdsAny(each, GRADLE_SETTINGS)) ?? folder);

/** The outermost build that includes the folder. Where both tools could build it, one with a wrapper wins, and then Maven. */
export function findBuild(start: string): BuildLocation | undefined {
  for (const folder of foldersAbove(destinationOf(resolve(start)))) {
    const found = [
      ...(holdsAny(folder, ['pom.xml']) ? [mavenAround(folder)] : []),
      ...(holdsAny(folder, GRADLE_FILES) ? [gradleAround(folder)] : []),
    ];
    if (found.length > 0)
      return found.find(({ tool, program }) => program !== WRAPPERS[tool].plain) ?? found[0];
    // A build above a repository is another project's.
    if (holdsAny(folder, ['.git'])) break;
  }
  return undefined;
}

/** The real path of the javac that a build tool would start with. */
export function findJavac(): string | undefined {
  const { JAVA_HOME } = process.env;
  // Java 8 keeps a JRE inside its JDK.
  const places = JAVA_HOME ? ['bin', '../bin'].map((bin) => resolve(JAVA_HOME, bin, 'javac')) : ['javac'];
  const found = places.map((place) => findProgram(place)).find(Boolean);
  return found && destinationOf(found);
}

export function requireJdk(): void {
  if (findJavac()) return;
  const { JAVA_HOME } = process.env;
  const cause = JAVA_HOME ? `JAVA_HOME names ${JAVA_HOME}, which has no bin/javac` : 'javac is not on PATH';
  throw new InputError(`there is no JDK: ${cause}. Install one, and put it on PATH or name it in JAVA_HOME`);
}
