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

/**
 * For the JVMs of Maven and Gradle themselves. They live for seconds, so optimising and verifying the tools' own classes
 * costs more than it gives. The JVMs that run tests do not inherit this, and still verify what we instrument.
 */
export const QUICK_JVM =
  '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote';

/** For gradle.properties. */
export const QUICK_GRADLE = `org.gradle.jvmargs=${QUICK_JVM} -Xms256m\n`;
