import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, isRunning, needMaven, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli, eventually, start } from './support/cli';

const POM = readFileSync(installedPath('tests/fixtures/builds/maven/junit4/pom.xml'), 'utf8').replace(
  /<configuration>[^]*?<\/configuration>/g,
  '',
);
const PATH = 'src/main/java/shop/Cart.java';
const CART = `package shop;
public class Cart {
  static int net(int price) {
    int base = price * 2;
    return base;
  }
  static int total(int price) {
    int net = net(price);
    return net + 1;
  }
  static void spin() throws Exception {
    while (true) Thread.sleep(20);
  }
  static void quit() {
    System.exit(3);
  }
  static long[] hoard() {
    return new long[Integer.MAX_VALUE];
  }
}
`;
const TESTS = {
  'src/test/java/shop/CartTest.java': `package shop;
import org.junit.*;
public class CartTest {
  @Test public void total() { Assert.assertEquals(5, Cart.total(2)); }
  @Test public void ofNothing() { Assert.assertEquals(1, Cart.total(0)); }
}`,
  'src/test/java/shop/WildTest.java': `package shop;
import java.nio.file.*;
import org.junit.*;
public class WildTest {
  @Test public void hangs() throws Exception {
    String pid = java.lang.management.ManagementFactory.getRuntimeMXBean().getName().split("@")[0];
    if (System.getenv("PID_FILE") != null) Files.write(Paths.get(System.getenv("PID_FILE")), pid.getBytes());
    Cart.spin();
  }
  @Test public void exits() { Cart.quit(); }
  @Test public void fillsMemory() { Cart.hoard(); }
}`,
};

const cli = createCli({ FAULTLINE_CACHE_DIR: temporaryFolder() });

async function refusal(cwd: string, args: string[], env = {}) {
  const { code, stdout, stderr } = await cli.run(['locate', ...args], { cwd, env });
  expect({ code, stdout }, stderr).toEqual({ code: 2, stdout: '' });
  return stderr;
}

it('refuses a folder without a build', async () => {
  expect(await refusal(temporaryFolder(), [])).toMatch(/pom\.xml/);
});

describe('in a Maven project', () => {
  needMaven();
  // One project, so that Maven is asked about it once.
  const { folder: cwd, commit, git } = createRepository();
  commit('start', { 'pom.xml': POM, '.gitignore': 'target\n', [PATH]: CART, ...TESTS });
  const save = (source: string) => writeTree(cwd, { [PATH]: source });

  it('puts a changed line first, and changes no file', async () => {
    save(CART.replace('price * 2', 'price * 3'));
    const { findings, failed } = await cli.json(['locate', '--test', 'CartTest'], { cwd });
    expect(failed).toMatchObject([{ test: 'shop.CartTest#total', message: expect.stringContaining('<7>') }]);
    expect(findings[0]).toMatchObject({ path: PATH, line: 4 });
    expect(findings[0].reasons.join()).toMatch(/commit/);
    expect(git('status', '--porcelain')).toBe(`M ${PATH}`);
  });

  it('gives the first compiler error', async () => {
    save(CART.replace('price * 2', 'prize * 2'));
    expect(await refusal(cwd, ['--test', 'CartTest'])).toMatch(/Cart\.java:\[?4.*cannot find symbol/s);
  });

  it('says that no test fails, or that a test is unknown', async () => {
    save(CART);
    expect(await refusal(cwd, ['--test', 'CartTest'])).toMatch(/no test fail|pass/i);
    expect(await refusal(cwd, ['--test', 'NoSuchTest'])).toContain('NoSuchTest');
    expect(await refusal(cwd, ['--test', 'CartTest#noSuchMethod'])).toContain('noSuchMethod');
  });

  it('says that there is no JDK', async () => {
    const empty = temporaryFolder();
    const env = { JAVA_HOME: empty, FAULTLINE_CACHE_DIR: temporaryFolder() };
    expect(await refusal(cwd, ['--test', 'CartTest'], env)).toMatch(/JDK|JAVA_HOME/);
  });

  it('locates a test that hangs, exits the JVM or runs out of memory', async () => {
    const { findings, failed } = await cli.json(['locate', '--test', 'WildTest', '--timeout', '2'], { cwd });
    expect(failed.map(({ test }) => test.split('#')[1]).sort()).toEqual(['exits', 'fillsMemory', 'hangs']);
    expect(findings.map(({ line }) => line)).toEqual(expect.arrayContaining([12, 15, 18]));
  });

  it('leaves no process and no changed file after Ctrl-C', async () => {
    const pidFile = join(temporaryFolder(), 'pid');
    const env = { ...cli.env, PID_FILE: pidFile };
    const { child, finished } = start('cli', ['locate', '--test', 'WildTest#hangs'], env, cwd);
    const pid = await eventually(() => existsSync(pidFile) && Number(readFileSync(pidFile, 'utf8')));
    child.kill('SIGINT');
    expect((await finished).code).toBe(130);
    await eventually(() => !isRunning(pid), 3000);
    expect(git('status', '--porcelain')).toBe('');
  });
});
