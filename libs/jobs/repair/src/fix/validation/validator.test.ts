import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { EditableFile, type Patch, unifiedDiff } from '@faultline/findings';
import { installedPath } from '@faultline/installation';
import { investigate, type Investigation } from '@faultline/locate';
import { needMaven, temporaryFolder, writeTree } from '@faultline/testing';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { tryPatch } from '../try-patch';
import { openValidator } from './validator';
import type { Passing, Validator, Verdict } from './verdict';

const POM = readFileSync(installedPath('tests/fixtures/builds/maven/junit4/pom.xml'), 'utf8').replace(
  /<configuration>[^]*?<\/configuration>/g,
  '',
);
const [CART, TAX, CART_TEST] = ['main/java/shop/Cart', 'main/java/shop/Tax', 'test/java/shop/CartTest'].map(
  (name) => `src/${name}.java`,
);
const testClass = (name: string, body: string) => ({
  [`src/test/java/shop/${name}.java`]: `package shop;
import org.junit.*;
import static org.junit.Assert.*;
public class ${name} {
${body}
}
`,
});
const FILES = {
  'pom.xml': POM,
  [CART]: `package shop;
public class Cart {
  static int calls;
  static boolean isOpen = true;
  static int total(int price) {
    calls++;
    return price * 3 + Tax.RATE;
  }
  static int halve(int n) {
    while (n > 1) n = n / 1;
    return n;
  }
}
`,
  [TAX]: 'package shop;\npublic class Tax {\n  static final int RATE = 1;\n}\n',
  ...testClass(
    'TotalTest',
    `@Test public void total() { int total = Cart.total(2); Assume.assumeTrue(Cart.isOpen); assertEquals(5, total); }
     @Test public void ofNothing() { assertEquals(Tax.RATE, Cart.total(0)); }
     @Test public void needsTheFirstLoader() { Cart.total(0); assertSame(ClassLoader.getSystemClassLoader(), Cart.class.getClassLoader()); }
     @Test public void failsAnyway() { Cart.total(0); fail(); }`,
  ),
  ...testClass('CartTest', '@Test public void ofDebts() { assertTrue(Cart.total(-1) < 0); }'),
  ...testClass('LoopTest', '@Test public void halves() { assertEquals(1, Cart.halve(8)); }'),
  ...testClass(
    'TimedTest',
    `@Test(timeout = 300) public void a() { Cart.halve(8); }
     @Test public void b() throws Exception { Thread.sleep(100); assertEquals(5, Cart.total(2)); }
     @Test(timeout = 1000) public void isSlowWithProbes() throws Exception {
       java.lang.reflect.Field steps = Class.forName("faultline.probe.Probe").getDeclaredField("step");
       steps.setAccessible(true);
       if (steps.getLong(null) > 0) Thread.sleep(9000);
     }`,
  ),
  ...testClass(
    'LockTest',
    `@Test public void locks() throws Exception {
       java.io.File lock = new java.io.File("target/lock");
       if (!lock.createNewFile()) throw new IllegalStateException("in use");
       try { Thread.sleep(300); assertEquals(5, Cart.total(2)); } finally { lock.delete(); }
     }`,
  ),
};

describe('trying patches in a Maven project', { timeout: 120_000 }, () => {
  needMaven();
  const root = writeTree(realpathSync(temporaryFolder()), FILES);
  const context = { cacheFolder: temporaryFolder(), analyse: async () => new Map() };
  beforeAll(() => {
    vi.stubEnv('MAVEN_OPTS', '-XX:TieredStopAtLevel=1');
    return () => void vi.unstubAllEnvs();
  });

  const change = (file: string, line: number, text: string) =>
    EditableFile.ofText(join(root, file), FILES[file]).change({ line, remove: 1, insert: [text] });
  const total = (text: string): Patch => [change(CART, 7, text)];
  const FIX = total('return price * 2 + Tax.RATE;');

  function withValidator(
    test: string,
    use: (validator: Validator) => Promise<void>,
    more: Partial<Investigation> = {},
  ) {
    const request = { tests: [test], ignoresChanges: true, timeout: test === 'LoopTest' ? 3 : undefined };
    return investigate(root, request, context, async (investigation) => {
      const validator = await openValidator({ ...investigation, ...more }, 2);
      await use(validator).finally(() => validator.close());
    });
  }

  async function verdictsOf(validator: Validator, patches: Patch[], until = new AbortController().signal) {
    const verdicts: Verdict[] = [];
    for await (const [index, verdict] of validator.tryAll(validator.lanes - 1, patches, until))
      verdicts[index] = verdict;
    return verdicts;
  }

  it('stops the thread that a timeout leaves, and runs a test that probes slow down without them', () =>
    investigate(root, { tests: ['TimedTest'], isRough: true }, context, async (investigation) => {
      expect(investigation.passing).toEqual([]);
      expect(investigation.failing.find(({ method }) => method === 'b').steps).toBeLessThan(100);
      const validator = await openValidator(investigation, 1);
      const both = EditableFile.ofText(join(root, CART), FILES[CART]).change(...FIX[0].edits, {
        line: 10,
        remove: 1,
        insert: ['n = 1;'],
      });
      const verdicts = await verdictsOf(validator, [FIX, [both]]).finally(() => validator.close());
      expect(verdicts).toMatchObject([{ kind: 'still fails' }, { kind: 'passes' }]);
    }));

  it('gives each patch its verdict, and has the build confirm only what passes', () =>
    withValidator('TotalTest#total', async (validator) => {
      const broke = (method: string) => ({ kind: 'breaks others', failures: [{ method }] });
      const cases: [Patch, object][] = [
        [total('return price * 3 + 1;'), { kind: 'still fails', effect: 'nothing', mended: 0 }],
        [
          total('return calls;'),
          { effect: 'fails otherwise', failure: { message: expect.stringContaining('<1>') } },
        ],
        [total('return prize;'), { errors: [{ line: 7, message: expect.stringContaining('prize') }] }],
        [total('return price +;'), { errors: [{ line: 7 }] }],
        [total('int none; return none;'), { errors: [{ message: expect.stringContaining('initialized') }] }],
        [total('while (price > 0) calls++; return 1;'), { kind: 'still fails', effect: 'breaks' }],
        [total('System.exit(0); return 5;'), { kind: 'still fails', failure: { ending: 'exited' } }],
        [total('isOpen = false; return 1;'), { kind: 'still fails', failure: { outcome: 'skipped' } }],
        [total('return 5;'), { kind: 'breaks others' }],
        [total('return price * price + 1;'), broke('ofDebts')],
        [total('return Math.min(price, 1) * 2 + 3;'), broke('ofNothing')],
        [FIX, { kind: 'passes', covering: 3, disturbance: 0 }],
        // Both the code and a test hold the constant.
        [[change(TAX, 3, 'static final int RATE = -1;')], { kind: 'passes' }],
        [
          [change(TAX, 3, 'static final int FEE = 1;'), change(CART, 7, 'return Tax.FEE;')],
          { errors: [{ path: expect.stringContaining('TotalTest') }] },
        ],
      ];
      const verdicts = await verdictsOf(
        validator,
        cases.map(([patch]) => patch),
      );
      expect(validator.lanes).toBe(2);
      expect(verdicts).toMatchObject(cases.map(([, verdict]) => verdict));
      const passing = verdicts[11] as Passing;
      expect(passing.tests).toEqual([
        'shop.TotalTest#total',
        'shop.TotalTest#ofNothing',
        'shop.CartTest#ofDebts',
      ]);
      expect(await verdictsOf(validator, [FIX, FIX], AbortSignal.abort())).toEqual([]);

      expect(await validator.confirm(cases[12][0], passing)).toMatchObject({ isConfirmed: true });
      // The last patch would make this one pass, if it were left in the copy.
      expect(
        await validator.confirm(total('isOpen = Tax.RATE < 0; return price * 3 + Tax.RATE;'), passing),
      ).toEqual({
        isConfirmed: false,
        reason: 'the build did not run shop.TotalTest#total',
      });
      for (const [path, text] of Object.entries(FILES))
        expect(readFileSync(join(root, path), 'utf8')).toBe(text);
    }));

  it('tries under the build where our JVM cannot judge', () =>
    withValidator(
      'TotalTest#total',
      async (validator) => {
        const verdicts = await verdictsOf(validator, [total('return prize;'), FIX]);
        expect(verdicts).toMatchObject([{ kind: 'does not compile' }, { kind: 'passes' }]);
        expect((verdicts[1] as Passing).tests).toContain('shop.TotalTest#needsTheFirstLoader');
      },
      { isUnderBuild: true },
    ));

  it('ends a test that hangs by its steps, and keeps the JVM', () =>
    withValidator('LoopTest', async (validator) => {
      const patches = ['n * 1', 'n / 2'].map((next) => [change(CART, 10, `while (n > 1) n = ${next};`)]);
      const verdicts = await verdictsOf(validator, patches);
      expect(verdicts).toMatchObject([{ kind: 'still fails', effect: 'nothing' }, { kind: 'passes' }]);
      expect(verdicts[0]).not.toHaveProperty('failure.ending');
    }));

  it("judges a caller's diff, which may add a file but not change a test", async () => {
    vi.spyOn(process, 'cwd').mockReturnValue(root);
    const judge = (patch: Patch, more = '') =>
      tryPatch(
        unifiedDiff(patch, (path) => path.slice(root.length + 1)).toString() + more,
        { tests: ['LockTest'] },
        context,
      );
    const added =
      '--- /dev/null\n+++ b/src/main/java/shop/Two.java\n@@ -0,0 +1 @@\n+package shop; class Two { static int of(int n) { return 2 * n; } }\n';
    try {
      expect(await judge(total('return Two.of(price) + 1;'), added)).toMatchObject({
        verdict: 'passes',
        tests: ['shop.LockTest#locks', 'shop.CartTest#ofDebts'],
      });
      expect(existsSync(join(root, 'src/main/java/shop/Two.java'))).toBe(false);
      await expect(judge([change(CART_TEST, 5, '')])).rejects.toThrow(
        /CartTest\.java: a patch may change only main/,
      );
    } finally {
      vi.restoreAllMocks();
    }
  });

  it('uses one lane for a test that holds a file', () =>
    withValidator('LockTest', async ({ lanes }) => expect(lanes).toBe(1)));
});
