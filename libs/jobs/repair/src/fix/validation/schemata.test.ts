import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { type Build, openToolRun, PatchCompiler } from '@faultline/builds';
import { type Edit, EditableFile } from '@faultline/findings';
import { needJdk, needJdkOf, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { compileSchema } from './schemata';

const LOMBOK = join(homedir(), '.m2/repository/org/projectlombok/lombok/1.18.42/lombok-1.18.42.jar');
const PROBE =
  'package faultline.probe; public class Probe { public static int variant; public static void main(String[] all) throws Exception { for (String each : all) { variant = Integer.parseInt(each); System.out.println(Class.forName("Cart").getMethod("show").invoke(null)); } } }';

const CART = `import java.util.*;
public class Cart extends ArrayList<String> {
  final int size;
  Cart() {
    super(4);
    size = 1;
  }
  @SafeVarargs static <T extends Comparable<T>> T pick(final T... all) throws Exception {
    return all[0];
  }
  interface Named { default String name() { return "é"; } }
  void fill() {
    add("a");
  }
  public static String show() throws Exception {
    Cart cart = new Cart();
    cart.fill();
    return cart.size + " " + pick("x", "y") + " " + (int) new Named() {}.name().charAt(0) + " " + cart;
  }
}
`.replaceAll('\n', '\r\n');

/** What `Cart.show` gives with each edit, or the lines of its errors, or that it must be compiled alone. */
async function resultsOf(source: string, edits: Edit[], javaHome: string, libraries: string[] = []) {
  const root = writeTree(realpathSync(temporaryFolder()), { 'src/Cart.java': source, 'Probe.java': PROBE });
  const [path, probe, out] = ['src/Cart.java', 'probe', 'out'].map((name) => join(root, name));
  const tool = (name: string, args: string[]) =>
    spawnSync(join(javaHome, 'bin', name), args, { cwd: root, encoding: 'utf8' });
  for (const folder of [probe, out]) mkdirSync(folder);
  tool('javac', ['-J-XX:TieredStopAtLevel=1', '-d', probe, 'Probe.java']);
  const processors = libraries.length > 0 ? ['-processorpath', libraries.join(delimiter)] : [];
  const main = {
    sourceRoots: [dirname(path)],
    outputs: [],
    classPath: libraries,
    compilerArguments: ['-encoding', 'UTF-8', ...processors],
  };
  const module = { name: ':', folder: root, javaHome, main, test: { ...main, sourceRoots: [] } };
  const build: Build = { tool: 'maven', root, program: 'mvn', asm: '', modules: [module] };
  const run = await openToolRun({ cacheFolder: temporaryFolder() });
  const compiler = new PatchCompiler(build, run);
  try {
    const file = await EditableFile.read(path);
    const changes = new Map(edits.map((edit, index) => [index, file.change(edit)]));
    const { classes, variants, refused } = await compileSchema(
      compiler,
      changes,
      probe,
      new AbortController().signal,
    );
    for (const [name, bytes] of classes) writeFileSync(join(out, `${name}.class`), bytes);
    const args = [
      '-cp',
      [probe, out].join(delimiter),
      'faultline.probe.Probe',
      ...[...variants.values()].map(String),
    ];
    const shown = tool('java', args).stdout.split(/\r?\n/);
    expect((await compiler.compile([file.change(edits[0])])).errors).toEqual([]);
    return edits.map((_, index) =>
      variants.has(index) ? shown.shift() : (refused.get(index)?.map(({ line }) => line) ?? 'alone'),
    );
  } finally {
    await compiler.close();
    await run.close();
  }
}

const put = (line: number, text: string, remove = 1): Edit => ({ line, remove, insert: text.split('\n') });

const usualJdk = () =>
  /java\.home = (.*?)(\/jre)?$/m.exec(
    spawnSync('java', ['-XshowSettings:properties', '-version'], { encoding: 'utf8' }).stderr,
  )?.[1] ?? '';

describe.each([
  ['the usual JDK', 0],
  ['JDK 8', 8],
  ['JDK 25', 25],
])('patches that %s compiles together', { timeout: 60_000 }, (_, version) => {
  needJdk();
  const javaHome = version ? needJdkOf(version) : usualJdk();

  it('each behave as if it were the only one', async () => {
    const cases: [Edit, unknown][] = [
      [put(6, 'size = 2;'), '2 x 233 [a]'],
      [put(6, 'add("c");', 0), '1 x 233 [c, a]'],
      [put(6, 'size = 2;\nsize = 3;'), [7]],
      [put(9, 'return all[1];'), '1 y 233 [a]'],
      [put(9, 'all = null;\nreturn null;'), [9]],
      [put(9, 'none();\nreturn none;'), [9, 10]],
      [put(11, '  interface Named { default String name() { return "è"; } }'), '1 x 232 [a]'],
      [put(13, 'add("b"'), 'alone'],
      [put(14, 'add("b");', 0), '1 x 233 [a, b]'],
      [put(13, 'return;\nadd("b");'), [14]],
      [{ line: 13, remove: 1, insert: [] }, '1 x 233 []'],
      [put(3, 'int size;'), 'alone'],
      [put(5, 'super(5);'), 'alone'],
      [put(12, 'synchronized void fill() {'), 'alone'],
    ];
    expect(
      await resultsOf(
        CART,
        cases.map(([edit]) => edit),
        javaHome,
      ),
    ).toEqual(cases.map(([, result]) => result));
  });

  it('use what Lombok generates', async ({ skip }) => {
    skip(!existsSync(LOMBOK), `${LOMBOK} is missing: the tests of real builds fetch it`);
    const source = `@lombok.Data public class Cart {
  int size = 4;
  @lombok.SneakyThrows public static String show() {
    return "";
  }
}`;
    const edits = [
      'Thread.sleep(0); return "" + new Cart().getSize();',
      'return new Cart().getName();',
      'return "" + new Cart();',
    ];
    expect(
      await resultsOf(
        source,
        edits.map((text) => put(4, text)),
        javaHome,
        [LOMBOK],
      ),
    ).toEqual(['4', [4], 'Cart(size=4)']);
  });
});
