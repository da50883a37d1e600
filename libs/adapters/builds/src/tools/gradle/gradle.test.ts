import { existsSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { needGradle, QUICK_GRADLE, temporaryFolder, writeTree } from '@faultline/testing';
import { afterAll, describe, expect, it } from 'vitest';
import type { Build } from '../build-model';
import { openToolRun } from '../tool-run';
import { gradle } from './gradle';

const FILES = {
  'gradle.properties': `${QUICK_GRADLE}org.gradle.configuration-cache=true\norg.gradle.caching=true\n`,
  'settings.gradle': `
    dependencyResolutionManagement {
      repositoriesMode = RepositoriesMode.FAIL_ON_PROJECT_REPOS
      repositories { mavenCentral() }
    }
    include 'app', 'core', 'broken'`,
  'broken/build.gradle': "plugins { id 'java' }",
  'broken/src/main/java/Broken.java': 'class Broken {',
  'core/build.gradle': `
    plugins { id 'java-library' }
    compileJava.options.release = 11
    dependencyLocking { lockAllConfigurations() }`,
  'core/src/main/java/shop/Price.java':
    'package shop; public class Price { public static int twice(int n) { return n + 2; } }',
  'core/src/main/resources/rates.txt': '1',
  'app/build.gradle': `
    plugins { id 'java'; id 'jacoco' }
    dependencies {
      implementation project(':core')
      testImplementation 'org.junit.jupiter:junit-jupiter:5.12.2'
      if (file('with-launcher').exists()) testRuntimeOnly 'org.junit.platform:junit-platform-launcher'
    }
    compileJava {
      options.release = 11
      options.encoding = 'UTF-8'
      options.compilerArgs += ['-parameters', '-Werror', '-Xlint:all']
    }
    test {
      useJUnitPlatform { excludeTags 'slow' }
      systemProperty 'shop.name', 'a b'
      jvmArgumentProviders.add({ ['-Dprovided=yes'] } as CommandLineArgumentProvider)
      environment 'SHOP', 'open'
      workingDir = file('src')
      exclude '**/*IT.class'
    }`,
  'app/src/test/java/shop/PriceTest.java': `
    package shop;
    import static org.junit.jupiter.api.Assertions.*;
    import org.junit.jupiter.api.*;
    @TestMethodOrder(MethodOrderer.MethodName.class)
    class PriceTest {
      @Test @DisplayName("has <a> name") void added() { assertEquals("1", System.getProperty("added")); }
      @org.junit.jupiter.params.ParameterizedTest
      @org.junit.jupiter.params.provider.ValueSource(ints = 3)
      void doubles(int n) { assertEquals(2 * n, Price.twice(n)); }
      @Test @Disabled void early() {}
      @Test void exits() throws Exception { Thread.sleep(500); System.exit(3); }
      @Test void botherless() { fail(); }
    }`,
};

describe('gradle', async () => {
  needGradle();
  const root = writeTree(realpathSync(temporaryFolder()), FILES);
  const location = { tool: 'gradle', root, program: 'gradle' } as const;
  const run = await openToolRun({ cacheFolder: temporaryFolder() });
  afterAll(() => run.close());
  let build: Build;

  it('compiles and describes the wanted module and what it needs', async () => {
    build = await gradle.ask(location, run, [join(root, 'app')]);
    expect(build.modules.map(({ name }) => name)).toEqual([':core', ':app']);
    const [core, app] = build.modules;
    expect(core.tests).toBeUndefined();
    expect(core.main.outputs).toEqual([
      join(root, 'core/build/classes/java/main'),
      join(root, 'core/build/resources/main'),
    ]);
    expect(existsSync(join(app.test.outputs[0], 'shop/PriceTest.class'))).toBe(true);
    expect(existsSync(join(app.javaHome, 'bin/javac'))).toBe(true);
    expect(app.main.compilerArguments.join(' ')).toBe(
      '-g --release 11 -encoding UTF-8 -parameters -proc:none',
    );
    expect(app.tests).toMatchObject({
      framework: 'junit-platform',
      java: join(app.javaHome, 'bin/java'),
      jvmArguments: expect.arrayContaining(['-ea', '-Dshop.name=a b', '-Dprovided=yes']),
      workingFolder: join(root, 'app/src'),
      classPath: expect.arrayContaining([...core.main.outputs, ...app.test.outputs]),
      excludes: ['**/*IT.class'],
      excludedTags: ['slow'],
      reportsFolder: join(root, 'app/build/test-results/test'),
    });
    expect(app.tests?.environment).toEqual({ SHOP: 'open' });
    expect(app.tests?.jvmArguments.join()).not.toContain('jacoco');
    const names = app.tests?.classPath.map((path) => basename(path));
    expect(names).toContain('junit-platform-launcher-1.12.2.jar');
    expect(names).not.toContain('core.jar');
    expect(names).not.toContain(basename(build.asm));
    expect(existsSync(build.asm)).toBe(true);
  });

  it('runs the named tests, reports them by method, and fails the one that ends the JVM', async () => {
    writeTree(root, { 'app/with-launcher': '' });
    const reported = await gradle.test(location, run, {
      module: build.modules[1],
      tests: ['added', 'doubles', 'early', 'exits'].map((method) => ({
        className: 'shop.PriceTest',
        method,
      })),
      jvmArguments: ['-Dadded=1'],
    });
    expect(reported).toMatchObject([
      { className: 'shop.PriceTest', method: 'added', outcome: 'passed' },
      { method: 'doubles', outcome: 'failed', failure: expect.stringContaining('<6> but was: <5>') },
      { method: 'early', outcome: 'skipped' },
      { method: 'exits', outcome: 'failed', failure: expect.stringContaining('The JVM ended') },
    ]);
  });
});
