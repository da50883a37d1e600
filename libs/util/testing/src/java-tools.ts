import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeEach } from 'vitest';

/** Skips the tests of the current suite, saying why. CI sets EXPECT_JAVA_TOOLS, so that there they fail instead. */
export function need(isPresent: boolean, lack: string): void {
  beforeEach(({ skip }) => {
    if (!isPresent && process.env.EXPECT_JAVA_TOOLS) throw new Error(lack);
    skip(!isPresent, lack);
  });
}

const isOnPath = (program: string): boolean =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));

export function needMaven(): void {
  need(isOnPath('mvn') && isOnPath('javac'), 'there is no mvn or no javac on PATH: install Maven and a JDK');
}

export function needGradle(): void {
  need(
    isOnPath('gradle') && isOnPath('javac'),
    'there is no gradle or no javac on PATH: install Gradle and a JDK',
  );
}

/** The home of a JDK other than the default, which JDK8_HOME or the like names. */
export function needJdkOf(version: number): string {
  const home = process.env[`JDK${version}_HOME`] ?? '';
  need(home !== '' && existsSync(join(home, 'bin')), `set JDK${version}_HOME to a JDK ${version}`);
  return home;
}

/** For gradle.properties. A JVM that lives for seconds is quicker without its optimising compiler. */
export const QUICK_GRADLE = 'org.gradle.jvmargs=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms256m\n';
