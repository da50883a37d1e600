import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { classPathEntriesOf, sourceFoldersOf } from './class-path';
import { JavaCompiler } from './java-compiler';

afterEach(() => void vi.unstubAllEnvs());

it('says what is missing where there is no JDK', async () => {
  vi.stubEnv('JAVA_HOME', temporaryFolder());
  await expect(JavaCompiler.start()).rejects.toMatchObject({
    kind: 'unavailable',
    message: expect.stringMatching(/needs a JDK.*bin.java was not found.*JAVA_HOME/),
  });
});

it.each([
  ['/p/src/a/b/C.java', '/* package x; */ package a . b;', ['/p/src']],
  ['/p/C.java', 'class C {}', ['/p']],
  ['/p/elsewhere/C.java', 'package a;', []],
  ['/p/src/test/java/a/C.java', 'package a;', ['/p/src/test/java', '/p/src/main/java']],
])('finds the sources around %s', (path, source, folders) => {
  expect(sourceFoldersOf(path, source)).toEqual(folders);
});

it('expands a wildcard in the class path, and warns of what is not there', () => {
  const folder = writeTree(temporaryFolder(), { 'a.jar': '', 'b.txt': '' });
  const warn = vi.fn();
  expect(classPathEntriesOf(`${folder}/*:${folder}/gone`, warn)).toEqual([join(folder, 'a.jar')]);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('gone, which does not exist'));
});

describe('with a JDK', () => {
  needJdk();
  let shared: JavaCompiler | undefined;
  afterAll(() => shared?.close());

  /** Each case is a line, its new text, and whether that compiles. */
  async function expectVerdicts(source: string, cases: [number, string, boolean][], path?: string) {
    shared ??= await JavaCompiler.start();
    const file = await shared.read(source, path);
    const verdicts = await file.accepts(cases.map(([line, text]) => ({ line, text })));
    expect(cases.map(([line, text], index) => [line, text, verdicts[index]])).toEqual(cases);
    return file;
  }

  it('judges each kind of place as javac would', async () => {
    const source = [
      'public class Größe implements Comparable<Größe> {',
      '  final int size; static final int MOST;',
      '  static { MOST = 3; }',
      '  Größe(int size) {',
      '    this.size = size; }',
      '  Größe() { this(1); }',
      '  @Override @SuppressWarnings("😀") public int compareTo(Größe other) {',
      '    int gap; if (size > 0) gap = 1; else gap = 2;',
      '    return gap; }',
      '  int twice(int x) { return 2 * x; }',
      '  int four() { return twice(2); }',
      '  Runnable task = () -> four();',
      '}',
    ].join('\r\n');
    const file = await expectVerdicts(source, [
      [9, '    return -gap; }', true],
      [9, '    return gap; }', true],
      [9, '    return other; }', false],
      [9, '    return (gap; }', false],
      [9, '    gap++; }', false],
      [9, '    gap + 1; return 0; }', false],
      [9, '    throw new Exception(); }', false],
      [9, '    return compareTo(other); }', true],
      [8, '    int gap; if (size > 0) gap = 1;', false],
      [5, '    this.size = size + 1; }', true],
      [5, '    size = size; }', false],
      [6, '  Größe() { this(2); }', true],
      [6, '  Größe() { this(); }', false],
      [3, '  static { MOST = 4; }', true],
      [3, '  static { four(); }', false],
      [10, '  int twice(int x) { return x + x; }', true],
      [10, '  long twice(int x) { return 2 * x; }', false],
      [10, '  static int twice(int x) { return 2 * x; }', true],
      [10, '  int twice(int y) { return 2 * x; }', false],
      [10, '  int thrice(int x) { return 2 * x; }', false],
      [10, '  int twice; { }', false],
      [11, '  @Override int four() { return twice(2); }', false],
      [11, '  long four() { return twice(2); }', true],
      [12, '  Runnable task = () -> twice(1);', true],
      [12, '  Runnable task = () -> five();', false],
    ]);
    expect(file.errors).toEqual([]);
  });

  it('forgives the errors that were there, though they move, and still finds those of later phases', async () => {
    const source = [
      'import gone.Log;',
      'class A {',
      '  int f(int x) {',
      '    int y; if (x > 0) Log.note(x);',
      '    return x;',
      '  }',
      '  void g() { String s = 1; Log.note(2); }',
      '}',
    ].join('\n');
    const file = await expectVerdicts(source, [
      [4, '    int y; if (x >= 100) Log.note(x);', true],
      [4, '    int y; if (z > 0) Log.note(x);', false],
      [5, '    Log.note(x); return x;', true],
      [5, '    return y;', false],
      [5, '    x++;', false],
      [5, '    String s = 1; return x;', false],
    ]);
    expect(file.errors.map(({ line }) => line)).toEqual([1, 4, 7, 7]);
  });

  it('judges types in a file that has a syntax error elsewhere', async () => {
    await expectVerdicts('class A {\n int f() {\n return 1;\n }\n void g() { int x = 1 }\n}', [
      [3, ' return 2;', true],
      [3, ' return "2";', false],
    ]);
  });

  it('finds the sources around a file, in a module too, and writes nothing', async () => {
    const source = 'package shop.till;\npublic class Till {\n int f(shop.Price p) {\n return p.net;\n }\n}';
    const folder = writeTree(temporaryFolder(), {
      'module-info.java': 'module shop {}',
      'shop/Price.java': 'package shop; public class Price { public int net, gross; int hidden; }',
      'shop/till/Till.java': source,
    });
    const before = readdirSync(folder, { recursive: true });
    const cases: [number, string, boolean][] = [
      [4, ' return p.gross;', true],
      [4, ' return p.hidden;', false],
    ];
    const file = await expectVerdicts(source, cases, join(folder, 'shop/till/Till.java'));
    expect(file.errors).toEqual([]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });

  it('reads the class path, and starts no annotation processor from it', async () => {
    const folder = writeTree(temporaryFolder(), {
      'Tax.java': 'public class Tax { public static int low, high; }',
      'classes/META-INF/services/javax.annotation.processing.Processor': 'WouldFailToLoad',
    });
    execFileSync('javac', ['-d', 'classes', 'Tax.java'], { cwd: folder });
    const compiler = await JavaCompiler.start({ classpath: join(folder, 'classes') });
    const file = await compiler.read('class A { int f() {\nreturn Tax.low;\n} }');
    const edits = ['return Tax.high;', 'return Tax.none;'].map((text) => ({ line: 2, text }));
    expect([file.errors, await file.accepts(edits)]).toEqual([[], [true, false]]);
    await compiler.close();
    await expect(file.accepts(edits)).rejects.toThrow('the compiler stopped');
  });
});
