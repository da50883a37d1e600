import { needGradle, needJdkOf, needMaven } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import {
  expectFaultAmong,
  FIXTURES,
  layOutFixture,
  sourcesOf,
  useToolchain,
} from '../support/build-fixtures';
import { createCli } from '../support/cli';

const cli = createCli();

/** fix.test.ts checks the same of one project for each tool, on its way to a patch. */
const allBut = (fixed) => FIXTURES.filter((name) => name !== fixed);

async function expectLocated(folder, env = {}) {
  const sources = sourcesOf(folder);
  const { findings } = await cli.json(['locate'], { cwd: folder, env });
  expectFaultAmong(findings, sources);
  expect(sourcesOf(folder)).toEqual(sources);
}

// The two tools run side by side. Each takes one project at a time, since those share their downloads.
describe.concurrent('locate', () => {
  describe('with Maven', () => {
    describe.sequential('on the default JDK', () => {
      needMaven();
      it.each(allBut('lombok-mockito'))('finds the fault in %s', (name) =>
        expectLocated(layOutFixture(name, 'maven')),
      );
    });

    describe.sequential.each([
      [8, 'junit5'],
      [25, 'lombok-mockito'],
    ])('on JDK %i', (version, name) => {
      needMaven();
      const home = needJdkOf(version);
      it(`finds the fault in ${name}`, () =>
        expectLocated(layOutFixture(name, 'maven'), { JAVA_HOME: home }));
    });
  });

  describe('with Gradle', () => {
    describe.sequential('on the default JDK', () => {
      needGradle();
      it.each(allBut('modules'))('finds the fault in %s', (name) =>
        expectLocated(layOutFixture(name, 'gradle')),
      );
    });

    describe.sequential.each([
      [8, 'junit4'],
      [25, 'junit5'],
    ])('with a toolchain of JDK %i', (version, name) => {
      needGradle();
      const home = needJdkOf(version);
      it(`finds the fault in ${name}`, () => {
        const folder = layOutFixture(name, 'gradle');
        useToolchain(folder, version, home);
        return expectLocated(folder);
      });
    });
  });
});
