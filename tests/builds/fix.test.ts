import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { openSession } from '@faultline/api';
import { installedPath } from '@faultline/installation';
import {
  createRepository,
  isRunning,
  needGradle,
  needMaven,
  temporaryFolder,
  writeTree,
} from '@faultline/testing';
import { createPatch } from 'diff';
import { describe, expect, it } from 'vitest';
import { expectFaultAmong, layOutFixture, sourcesOf } from '../support/build-fixtures';
import { createCli, eventually } from '../support/cli';

const cli = createCli();
const addedBy = (patch) => patch.match(/^\+(?!\+\+).*/gm).map((line) => line.slice(1).trim());

async function outcomeOf(child) {
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code, stdout, stderr };
}

// The two tools run side by side. Each takes one project at a time, since those share their downloads.
describe.concurrent('fix', () => {
  describe('with Maven', () => {
    describe.sequential("the README's first example", () => {
      needMaven();

      it('goes from a red test to a green one, and prints what is shown', async () => {
        const [, session] = /```console\n([^]*?)```/.exec(readFileSync(installedPath('README.md'), 'utf8'));
        const [first, ...steps] = session
          .split(/^\$ /m)
          .slice(1)
          .map((step) => step.trimEnd().split('\n'));
        const cwd = realpathSync(temporaryFolder());
        cpSync(installedPath(/examples\/\S+/.exec(first[0])[0]), cwd, { recursive: true });
        const env = { ...process.env, ...cli.env, PATH: installedPath('bin') + delimiter + process.env.PATH };
        const codes = [];
        for (const [command, ...shown] of steps) {
          const { code, stdout, stderr } = await outcomeOf(spawn('sh', ['-c', command], { cwd, env }));
          // Figures move with the machine and the ranking's weights, but not those of a test run or a patch.
          const steady = (all) => (command.startsWith('mvn') ? all : all.replace(/\d[\d.,]*/g, 'N'));
          for (const line of shown.filter((each) => each !== '…'))
            expect(steady(stdout), stderr).toContain(steady(line.replace(/^\[\w+\] /, '')));
          codes.push([command.split(' ').slice(0, 2).join(' '), code]);
        }
        expect(codes).toEqual([
          ['mvn test', 1],
          ['faultline locate', 0],
          ['faultline fix', 0],
          ['mvn test', 0],
        ]);
      });
    });

    describe.sequential('with Lombok and Mockito', () => {
      needMaven();

      it("applies a fix as a session's job", async () => {
        const cwd = layOutFixture('lombok-mockito', 'maven');
        const sources = sourcesOf(cwd);
        const session = await openSession(cwd, { home: cli.home });
        const stages = new Set();
        const onProgress = ({ stage }) => stages.add(stage);
        const path = 'src/main/java/example/Tariff.java';
        const broken = createPatch(path, sources.get(path), sources.get(path).replace('price -=', 'cost -='));
        expect(await session.tryPatch(broken)).toMatchObject({
          verdict: 'does not compile',
          errors: [{ path }],
        });
        const { fixes, applied, findings } = await session
          .fix({ apply: true, onProgress })
          .finally(() => session.close());
        expectFaultAmong(findings, sources);
        expect([applied, fixes[0].confirmed]).toEqual([1, true]);
        expect([...stages]).toEqual(expect.arrayContaining(['building', 'searching', 'confirming']));
        expect(sourcesOf(cwd)).toEqual(sources.set(path, sources.get(path).replace('price -=', 'price +=')));
      });
    });

    describe.sequential('in a Maven project below the top of a repository', () => {
      needMaven();
      const PATH = 'shop/src/main/java/shop/Cart.java';
      const CART = `package shop;
public class Cart {
  static int total(int price) {
    int net = price * 37 + 11;
    return net;
  }
  static String code(int price) {
    return "c" + price;
  }
}
`;
      // One project, so that Maven is asked about it once.
      const { folder, commit, git } = createRepository();
      const cwd = join(folder, 'shop');
      commit('start', {
        '.gitignore': 'target\n',
        'shop/pom.xml': readFileSync(installedPath('tests/fixtures/builds/maven/junit4/pom.xml'), 'utf8'),
        [PATH]: CART,
        'shop/src/test/java/shop/CartTest.java': `package shop;
import org.junit.*;
public class CartTest {
  @Test public void total() { Assert.assertEquals(85, Cart.total(2)); }
  @Test public void ofNothing() { Assert.assertEquals(11, Cart.total(0)); }
}`,
        'shop/src/test/java/shop/HopelessTest.java': `package shop;
import java.nio.file.*;
import org.junit.*;
public class HopelessTest {
  @Test public void fails() throws Exception {
    String code = Cart.code(1);
    String pid = java.lang.management.ManagementFactory.getRuntimeMXBean().getName().split("@")[0];
    if (System.getenv("PID_FILE") != null && !"c1".equals(code)) {
      Files.write(Paths.get(System.getenv("PID_FILE")), pid.getBytes());
      Thread.sleep(500);
    }
    Assert.fail("whatever the code is");
  }
}`,
      });

      it('takes back an uncommitted change, with a patch that git applies', async () => {
        writeTree(folder, { [PATH]: CART.replace('price * 37 + 11', '11 - price') });
        git('add', '-A');
        const { fixes, failed, search, findings, applied } = await cli.json(['fix', '--test', 'CartTest'], {
          cwd,
        });
        expect(failed).toMatchObject([{ test: 'shop.CartTest#total' }]);
        expect(findings[0]).toMatchObject({ line: 4 });
        expect([applied, search.stopped_by]).toEqual([null, 'found']);
        expect(fixes).toMatchObject([{ confirmed: true, covering: 2, origin: expect.any(String) }]);
        expect(fixes[0].tests.toSorted()).toEqual(['shop.CartTest#ofNothing', 'shop.CartTest#total']);
        expect(addedBy(fixes[0].patch)).toEqual(['int net = price * 37 + 11;']);
        execFileSync('git', ['apply', '--index'], { cwd: folder, input: fixes[0].patch });
        expect(git('status', '--porcelain')).toBe('');
      });

      it('prints the bare patch, and the rest on stderr', async () => {
        writeTree(folder, { [PATH]: CART.replace('return net', 'return 11') });
        const { code, stdout, stderr } = await cli.run(['fix', '--test', 'CartTest', '--format', 'patch'], {
          cwd,
        });
        expect([code, stderr]).toEqual([0, expect.stringContaining('often wrong')]);
        execFileSync('git', ['apply'], { cwd: folder, input: stdout });
        expect(readFileSync(join(folder, PATH), 'utf8')).toBe(CART);
      });

      it('exits with 1 if there is no fix, and shows where the fault may be', async () => {
        git('reset', '--hard');
        const { code, stdout, stderr } = await cli.run(
          ['fix', '--test', 'HopelessTest', '--max-time', '2', '--apply'],
          { cwd },
        );
        expect(code, stderr).toBe(1);
        expect(stdout).toMatch(/Cart\.java:8 +suspicion[^]*No fix was found/);
        expect(git('status', '--porcelain')).toBe('');
      });

      it('prints what it has after Ctrl-C, and leaves no process and no file', async () => {
        git('reset', '--hard');
        const [pidFile, scratch] = [join(temporaryFolder(), 'pid'), temporaryFolder()];
        const args = [
          installedPath('dist/cli.js'),
          'fix',
          '--test',
          'HopelessTest',
          '--apply',
          '--format',
          'json',
        ];
        const env = { ...process.env, ...cli.env, PID_FILE: pidFile, TMPDIR: scratch };
        // A terminal signals the whole group.
        const child = spawn(process.execPath, args, { cwd, env, detached: true });
        const finished = outcomeOf(child);
        const pid = await eventually(
          () => existsSync(pidFile) && Number(readFileSync(pidFile, 'utf8')),
        ).finally(() => process.kill(-child.pid, 'SIGINT'));
        const { code, stdout, stderr } = await finished;
        expect(code, stderr).toBe(130);
        expect(JSON.parse(stdout)).toMatchObject({ fixes: [], search: { stopped_by: 'interruption' } });
        await eventually(() => !isRunning(pid) && readdirSync(scratch).length === 0, 5000);
        expect(git('status', '--porcelain')).toBe('');
      });
    });
  });

  describe('with Gradle', () => {
    needGradle();

    it('mends one module for the test of another, with a patch from the top of the build', async () => {
      const cwd = layOutFixture('modules', 'gradle');
      const sources = sourcesOf(cwd);
      const { fixes, findings } = await cli.json(['fix'], { cwd });
      expectFaultAmong(findings, sources);
      expect(sourcesOf(cwd)).toEqual(sources);
      execFileSync('git', ['apply'], { cwd, input: fixes[0].patch });
      expect(sourcesOf(cwd).get('core/src/main/java/example/core/Money.java')).toContain('sign = "-";');
    });
  });
});
