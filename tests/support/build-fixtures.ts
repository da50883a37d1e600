import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { QUICK_GRADLE, temporaryFolder } from '@faultline/testing';
import { expect } from 'vitest';

export type Tool = 'maven' | 'gradle';

export const FIXTURES = ['junit3', 'junit4', 'junit5', 'junit6', 'testng', 'modules', 'lombok-mockito'];

/** Copies a project to a temporary folder. Its sources are kept once, with Maven's files. */
export function layOutFixture(name: string, tool: Tool): string {
  const folder = realpathSync(temporaryFolder());
  const leftOut = tool === 'maven' ? ['target'] : ['target', 'pom.xml'];
  cpSync(installedPath('tests/fixtures/builds/maven', name), folder, {
    recursive: true,
    filter: (path) => !leftOut.includes(basename(path)),
  });
  if (tool === 'gradle') {
    cpSync(installedPath('tests/fixtures/builds/gradle', name), folder, { recursive: true });
    appendFileSync(join(folder, 'gradle.properties'), QUICK_GRADLE);
  }
  return folder;
}

/** Makes a Gradle build of one module compile and test with another JDK than the one that runs Gradle. */
export function useToolchain(folder: string, version: number, home: string): void {
  const script = existsSync(join(folder, 'build.gradle')) ? 'build.gradle' : 'build.gradle.kts';
  appendFileSync(
    join(folder, script),
    `java { toolchain { languageVersion.set(JavaLanguageVersion.of(${version})) } }\n`,
  );
  appendFileSync(join(folder, 'gradle.properties'), `org.gradle.java.installations.paths=${home}\n`);
}

/** Every file but those that the build tools write. */
export function sourcesOf(folder: string): Map<string, string> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .filter((path) => !/(^|\/)(target|build|\.gradle)\//.test(path));
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

export function expectFaultAmong(
  findings: { path: string; line: number }[],
  sources: Map<string, string>,
): void {
  const faulty = [...sources].flatMap(([path, text]) =>
    text.split('\n').flatMap((line, index) => (line.includes('// faulty') ? [`${path}:${index + 1}`] : [])),
  );
  expect(faulty).toHaveLength(1);
  expect(findings.slice(0, 3).map(({ path, line }) => `${path}:${line}`)).toContain(faulty[0]);
}
