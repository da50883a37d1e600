import {
  existsSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { filesUnder } from './file-lists';
import { rememberedBuild } from './memory';
import { Project, type ProjectOptions } from './project';
import { CART, CART_TEST, compileWithJavac, Shop } from './shop.test-support';

needJdk();
afterEach(() => void vi.unstubAllEnvs());

const SLOW = { timeout: 120_000 };
const treeOf = (files: Record<string, string>) => writeTree(realpathSync(temporaryFolder()), files);

/** Its tool compiles nothing. */
async function openIdle(folder: string, options: Partial<ProjectOptions> = {}) {
  const ask = vi.fn(async (location, _run, _wanted) => ({ ...location, modules: [], asm: process.execPath }));
  const project = await Project.open(folder, {
    cacheFolder: temporaryFolder(),
    tool: { ask, test: async () => [] },
    ...options,
  });
  onTestFinished(() => project.close());
  return { project, ask };
}

it(
  'compiles an edited body itself, and stays right when the user builds, reverts and cleans',
  SLOW,
  async () => {
    const shop = new Shop();
    expect(await rememberedBuild(shop.root, shop.cacheFolder)).toBeUndefined();
    expect(await shop.run()).toEqual(['107', 1]);
    shop.edit(
      CART,
      'return 100;',
      'return new Object() { int n() { return more(); } }.n(); } private static int more() { return 200;',
    );
    const [first, second] = await Promise.all([shop.compile(), shop.compile()]);
    expect(second).toEqual(first);
    const [overlay, ...outputs] = first.modules[0].main.outputs;
    expect([readdirSync(join(overlay, 'shop')), outputs]).toEqual([
      ['Cart$1.class', 'Cart.class'],
      shop.module.main.outputs,
    ]);
    expect(first.modules[0].test.classPath[0]).toBe(overlay);
    expect(await shop.run()).toEqual(['207', 1]);

    shop.edit(CART, 'TAX = 7', 'TAX = 9');
    compileWithJavac(shop.module);
    shop.edit(CART, 'TAX = 9', 'TAX = 7');
    expect(await shop.run()).toEqual(['207', 1]);
    expect((await rememberedBuild(join(shop.root, 'src'), shop.cacheFolder))?.modules).toEqual([shop.module]);

    rmSync(join(shop.root, 'target'), { recursive: true });
    expect(await rememberedBuild(shop.root, shop.cacheFolder)).toBeUndefined();
    expect(await shop.run()).toEqual(['207', 2]);
  },
);

it('asks again for a constant, a resource, a new file or an error', SLOW, async () => {
  const shop = new Shop();
  await shop.compile();
  shop.edit(CART, 'TAX = 7', 'TAX = 8');
  expect(await shop.run()).toEqual(['108', 2]);
  shop.edit('src/main/resources/prices.txt', '1', '2');
  await shop.compile();
  writeTree(shop.root, { 'src/main/java/shop/Till.java': 'package shop; class Till {}' });
  await shop.compile();
  expect(shop.asked).toBe(4);
  shop.edit(CART_TEST, 'total()', 'totl()');
  await expect(shop.compile()).rejects.toThrow('cannot find symbol');
  expect(shop.asked).toBe(5);
});

it('sees an older file that was put back, and makes Maven see it', SLOW, async () => {
  const shop = new Shop();
  const older = join(shop.root, 'Cart.old');
  writeFileSync(
    older,
    'package shop; public class Cart { public static final int TAX = 7; public static int total() { return 300; } }',
  );
  utimesSync(older, 1000, 1000);
  await shop.compile();
  renameSync(older, join(shop.root, CART));
  expect(await shop.run()).toEqual(['307', 1]);
  await (await openIdle(shop.root)).project.compile();
  const classes = ['classes/shop/Cart.class', 'test-classes/shop/CartTest.class'];
  expect(classes.map((path) => existsSync(join(shop.root, 'target', path)))).toEqual([false, true]);
});

it.each([
  ['pom.xml', ['app/pom.xml', 'app/core/pom.xml', 'parent/pom.xml', 'app/.mvn/maven.config']],
  [
    'settings.gradle',
    [
      'app/core/build.gradle.kts',
      'app/gradle.properties',
      'app/gradle/libs.versions.toml',
      'app/buildSrc/src/main/kotlin/A.kt',
      'logic/src/A.groovy',
    ],
  ],
])('remembers the answer for a %s until a build file changes', async (file, changed) => {
  const text = `<parent><relativePath>../parent</relativePath></parent><module>core</module> includeBuild('../logic')`;
  const top = treeOf({ [`app/${file}`]: text, 'parent/pom.xml': '' });
  const cacheFolder = temporaryFolder();
  const { project, ask } = await openIdle(join(top, 'app'), { cacheFolder });
  await project.compile();
  writeTree(top, { 'app/README.md': '', 'app/target/pom.properties': '', 'app/build/x.gradle': '' });
  await project.compile();
  expect(ask).toHaveBeenCalledTimes(1);
  const changes = [
    ...changed.map((path) => () => writeTree(top, { [path]: `${text} ` })),
    () => vi.stubEnv('MAVEN_ARGS', '-Pfast'),
    () => filesUnder(cacheFolder).forEach((path) => writeFileSync(path, '{"cut')),
  ];
  for (const [index, change] of changes.entries()) {
    change();
    await project.compile();
    expect(ask).toHaveBeenCalledTimes(index + 2);
  }
});

it("asks only for the tests' modules, and again when more are needed", async () => {
  const root = treeOf({
    'pom.xml': '<module>a</module><module>b</module>',
    ...{ 'a/pom.xml': '', 'a/src/test/java/x/ATest.java': '' },
    ...{ 'b/pom.xml': '', 'b/src/test/java/x/BTest.java': '' },
  });
  const { project, ask } = await openIdle(join(root, 'a'));
  for (const className of ['ATest', 'x.ATest$Inner', 'BTest', 'ATest', '*Test', 'BTest'])
    await project.compile([{ className }]);
  expect(ask.mock.calls.map(([, , wanted]) => wanted)).toEqual([
    [join(root, 'a')],
    [join(root, 'a'), join(root, 'b')],
    undefined,
  ]);
});

it('finds the outermost build that includes the folder, wrapper first', async () => {
  const top = treeOf({
    'pom.xml': '<!-- <module>example</module> --><module>group</module>',
    ...{ mvnw: '', '.mvn/wrapper/maven-wrapper.properties': '' },
    ...{ 'group/pom.xml': '<module>core/pom.xml</module>', 'group/core/pom.xml': '', 'example/pom.xml': '' },
    ...{
      'both/pom.xml': '',
      'both/settings.gradle': '',
      'both/gradlew': '',
      'both/gradle/wrapper/gradle-wrapper.jar': '',
    },
    ...{ 'both/core/build.gradle': '', 'other/.git/HEAD': '' },
  });
  const found = async (folder: string) => Object.values((await openIdle(join(top, folder))).project.location);
  expect(await found('group/core/src')).toEqual(['maven', top, join(top, 'mvnw')]);
  expect(await found('example')).toEqual(['maven', join(top, 'example'), 'mvn']);
  for (const folder of ['both', 'both/core'])
    expect(await found(folder)).toEqual(['gradle', join(top, 'both'), join(top, 'both/gradlew')]);
  await expect(found('other')).rejects.toThrow('no Maven or Gradle build');
  vi.stubEnv('JAVA_HOME', top);
  await expect(found('.')).rejects.toThrow('no JDK');
});

it('takes only reports that are newer than every source', async () => {
  const root = treeOf({
    'pom.xml': '',
    'src/test/java/x/ATest.java': 'void adds() {}',
    'src/test/java/x/BTest.java': '',
  });
  const { project } = await openIdle(root);
  expect(await project.freshReports()).toBeUndefined();
  const cases = [
    ['A', 'adds', '<failure/>'],
    ['A', 'fine', ''],
    ['B', 'Shown', '<error/>'],
  ].map(
    ([letter, name, inside]) => `<testcase classname="x.${letter}Test" name="${name}">${inside}</testcase>`,
  );
  writeTree(root, {
    'target/surefire-reports/TEST-x.xml': `<testsuite name="x.ATest">${cases.join('')}</testsuite>`,
  });
  const reports = await project.freshReports();
  expect([reports?.failed, reports?.all.length]).toEqual([
    [{ className: 'x.ATest', method: 'adds' }, { className: 'x.BTest' }],
    3,
  ]);
  await sleep(20);
  utimesSync(join(root, 'src/test/java/x/BTest.java'), 1000, 1000);
  expect(await project.freshReports()).toBeUndefined();
});
