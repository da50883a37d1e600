import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { needMaven, temporaryFolder, writeTree } from '@faultline/testing';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import type { TestSettings } from '../build-model';
import { openToolRun, type WatchedRun } from '../tool-run';
import { maven } from './maven';

let run: WatchedRun;
beforeAll(async () => {
  run = await openToolRun({ cacheFolder: temporaryFolder() });
});
afterAll(() => run.close());
afterEach(() => vi.unstubAllEnvs());

function fixture(name: string) {
  const root = join(temporaryFolder(), 'my project');
  cpSync(installedPath('tests', 'fixtures', 'builds', 'maven', name), root, { recursive: true });
  return { tool: 'maven' as const, root, program: 'mvn' };
}

function edit(path: string, before: string, after: string) {
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(before, () => after),
  );
}

describe('maven', () => {
  needMaven();

  it("describes Surefire's JVM, and adds to a literal argLine", async () => {
    const location = fixture('junit5');
    const { root } = location;
    edit(join(root, 'pom.xml'), '-Xss2m', '@{unset} ${missing} -Xss2m');
    edit(join(root, 'pom.xml'), '<workingDirectory>', '<skipTests>false</skipTests><workingDirectory>');
    writeTree(root, { '.mvn/maven.config': '-Dshop.floor=2\n' });
    const { modules, asm } = await maven.ask(location, run);
    const [module] = modules;
    expect(existsSync(asm)).toBe(true);
    expect(module.tests).toMatchObject({
      framework: 'junit-platform',
      environment: { SHOP_REGION: 'north' },
      workingFolder: join(root, 'work'),
    });
    const { jvmArguments, classPath, reportsFolder } = module.tests as TestSettings;
    expect(existsSync(reportsFolder)).toBe(false);
    expect(jvmArguments.slice(0, 3)).toEqual(['-ea', '-Xss2m', '-Dshop.name=Corner Shop']);
    expect(jvmArguments).toEqual(expect.arrayContaining(['-Dshop.currency=EUR', '-Dshop.floor=2']));
    expect(classPath.map((path) => basename(path))).toContain('junit-platform-launcher-1.14.4.jar');

    const log = join(root, 'gc.log');
    const reported = await maven.test(location, run, {
      module,
      tests: [
        { className: 'example.CartTest', method: 'discountsLargeOrders' },
        { className: 'example.CartTest$Label', method: 'namesTheCurrency' },
      ],
      jvmArguments: [`-Xloggc:${log}`],
    });
    expect(existsSync(log)).toBe(true);
    expect(reported.map(({ method, outcome }) => `${method} ${outcome}`).sort()).toEqual([
      'discountsLargeOrders failed',
      'discountsLargeOrders passed',
      'discountsLargeOrders passed',
      'namesTheCurrency passed',
    ]);
  });

  it('builds what a module needs, runs only its tests, and fails one that ends the JVM', async () => {
    const location = fixture('modules');
    const { root } = location;
    const method = 'public void showsAGift() {';
    edit(join(root, 'app/src/test/java/example/app/ReceiptTest.java'), method, `${method} System.exit(7);`);
    const { modules } = await maven.ask(location, run, [join(root, 'app')]);
    expect(modules.map(({ name }) => name)).toEqual([':core', ':app']);
    expect(modules[1].main.classPath).toEqual([join(root, 'core/target/classes')]);
    expect(await maven.test(location, run, { module: modules[1], tests: [] })).toMatchObject([
      {
        className: 'example.app.ReceiptTest',
        outcome: 'failed',
        failure: expect.stringContaining('exit code 7'),
      },
    ]);
  });

  it("keeps the user's extension, and fails the class that ran when time was up", async () => {
    const location = fixture('junit3');
    const { root } = location;
    writeTree(root, { '.mvn/maven.config': '-Dmaven.ext.class.path=own.jar\n' });
    let args: string[] = [];
    const output = '[INFO] Running example.YearsTest\n';
    const hanging = {
      ...run,
      run: async (program: string, given: string[], options: { cwd: string }) => {
        if (program !== 'mvn') return run.run(program, given, options);
        args = given;
        return { exitCode: null, output, timedOut: true };
      },
    };
    const empty = { sourceRoots: [], outputs: [], classPath: [], compilerArguments: [] };
    const module = { name: ':junit3', folder: root, javaHome: '', main: empty, test: empty };
    expect(await maven.test(location, hanging, { module, tests: [], timeoutMs: 1 })).toMatchObject([
      { className: 'example.YearsTest', outcome: 'failed', failure: 'The test did not end in time' },
    ]);
    expect(args.join(' ')).toContain(`-Dmaven.ext.class.path=own.jar${delimiter}`);
  });

  it('gives javac what it needs to compile one file with Lombok', async () => {
    const location = fixture('lombok-mockito');
    const [{ main, javaHome }] = (await maven.ask(location, run)).modules;
    const { status, stderr } = spawnSync(join(javaHome, 'bin/javac'), [
      ...main.compilerArguments,
      ...['-cp', [...main.outputs, ...main.classPath].join(delimiter), '-d', temporaryFolder()],
      join(main.sourceRoots[0], 'example/Tariff.java'),
    ]);
    expect(status, String(stderr)).toBe(0);
    expect(main.compilerArguments).toContain('-processorpath');
  });

  it('quotes the first compiler error', async () => {
    const location = fixture('junit3');
    edit(join(location.root, 'src/main/java/example/Years.java'), 'year % 1000', 'yaer % 1000');
    await expect(maven.ask(location, run)).rejects.toThrow(
      'the code does not compile: src/main/java/example/Years.java:9: cannot find symbol; symbol: variable yaer',
    );
  });

  it('names a broken pom, and a dependency that cannot be had', async () => {
    const location = fixture('junit3');
    const pom = join(location.root, 'pom.xml');
    writeTree(location.root, { '.mvn/maven.config': '--offline\n' });
    edit(pom, '3.8.2', '0.0.1');
    await expect(maven.ask(location, run)).rejects.toThrow(
      /cannot fetch a dependency.*junit:junit:jar:0\.0\.1/s,
    );
    edit(pom, '</dependencies>', '');
    await expect(maven.ask(location, run)).rejects.toThrow(/cannot read the pom.*pom\.xml/s);
  });

  it('says what to install', async () => {
    const location = fixture('junit3');
    await expect(maven.ask({ ...location, program: 'no-mvn' }, run)).rejects.toThrow('install Maven');
    vi.stubEnv('JAVA_HOME', temporaryFolder());
    await expect(maven.ask(location, { ...run, cacheFolder: temporaryFolder() })).rejects.toThrow(
      'there is no JDK',
    );
  });
});
