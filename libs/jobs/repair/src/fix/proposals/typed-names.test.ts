import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Build } from '@faultline/builds';
import { JavaParser } from '@faultline/java';
import { needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Clues } from './proposal';
import { TypedNames } from './typed-names';

const STOCK = `package shop;
public class Stock {
  public enum State { OPEN, SHUT }
  public int low, high;
  private int secret;
  public int first(String key) { return 0; }
  public int first(String key, boolean strict) { return 0; }
  public int last(String key) { return 0; }
  public int byIndex(int index) { return 0; }
  public String label(String key) { return key; }
  private int hidden(String key) { return 0; }
  public static String clean(String text) { return text; }
}`;
const CART = `package shop;
import java.util.*;
class Cart {
  static final int LIMIT = 3;
  int size;
  static int count(Stock stock, String key, int from, Stock.State state) {
    int found = stock.first(key);
    int later = stock.first(key, true) + stock.low;
    List<String> all = new ArrayList<>();
    if (state == Stock.State.OPEN) throw new IllegalStateException("open");
    switch (state) { case OPEN: return from; }
    all.forEach(each -> System.out.println(key));
    return found;
  }
}`;

async function open(javaHome: string) {
  const root = realpathSync(
    writeTree(temporaryFolder(), { 'src/shop/Stock.java': STOCK, 'src/shop/Cart.java': CART }),
  );
  const set = (sourceRoots: string[]) => ({ sourceRoots, outputs: [], classPath: [], compilerArguments: [] });
  const module = { name: ':', folder: root, javaHome, main: set([join(root, 'src')]), test: set([]) };
  const build: Build = { tool: 'maven', root, program: 'mvn', asm: '', modules: [module] };
  const names = await TypedNames.open(build);
  onTestFinished(() => names.close());
  const file = {
    path: 'src/shop/Cart.java',
    unit: (await JavaParser.load()).parseFile(CART),
    lines: CART.split('\n'),
  };
  const none = { expectedExceptions: [], thrownExceptions: [], expectedValues: [], actualValues: [] };
  const at = async (line: number, clues: Partial<Clues> = {}) =>
    (await names.propose({ file, line, clues: { ...none, ...clues }, others: [] })).map(({ edits }) =>
      edits[0].insert[0].trim(),
    );
  return { root, names, at };
}

it('gives nothing, and says why, where the JDK is gone', async () => {
  const { names, at } = await open(temporaryFolder());
  expect(await at(7)).toEqual([]);
  expect([...names.problems]).toEqual([expect.stringContaining('cannot be used')]);
});

describe('with a JDK', () => {
  needJdk();

  it('proposes what fits by its type, and what compiles', async () => {
    const settings = spawnSync('java', ['-XshowSettings:properties', '-version'], {
      encoding: 'utf8',
    }).stderr;
    const { root, names, at } = await open(
      process.env.JAVA_HOME ?? /java\.home = (.*)/.exec(settings)?.[1] ?? '',
    );
    const calls = await at(7);
    expect([...names.problems]).toEqual([]);
    for (const value of [
      'stock.last(key)',
      'stock.first(key, true)',
      'stock.first(key.trim())',
      'stock.first(Stock.clean(key))',
      'LIMIT',
    ])
      expect(calls).toContain(`int found = ${value};`);
    expect(calls[0]).toBe('int found = stock.last(key);');
    expect(await at(8)).toEqual(
      expect.arrayContaining([
        'int later = stock.first(key) + stock.low;',
        'int later = stock.first(key, true) + stock.high;',
      ]),
    );
    expect(await at(9)).toContain('List<String> all = new LinkedList<>();');
    expect(await at(10)).toContain('if (state == Stock.State.SHUT) throw new IllegalStateException("open");');
    expect((await at(10, { expectedExceptions: ['NoSuchElementException'] }))[0]).toContain(
      'new NoSuchElementException(',
    );
    expect(await at(11)).toContain('switch (state) { case SHUT: return from; }');
    expect(await at(12)).toContain('all.forEach(each -> System.out.println(each));');

    const copies = [...calls, ...(await at(8)).map((text) => `int found = 0; ${text}`)].map(
      (text, index) =>
        `static void copy${index}(Stock stock, String key, int from, Stock.State state) { ${text} }`,
    );
    writeFileSync(join(root, 'src/shop/Cart.java'), CART.replace(/}$/, `${copies.join('\n')}}`));
    mkdirSync(join(root, 'out'));
    expect(() =>
      execFileSync('javac', ['-d', 'out', 'src/shop/Cart.java', 'src/shop/Stock.java'], { cwd: root }),
    ).not.toThrow();
  }, 60_000);
});
