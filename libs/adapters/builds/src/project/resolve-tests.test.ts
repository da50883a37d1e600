import { needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import type { Build, TestName } from '../tools/build-model';
import { resolveTests } from './resolve-tests';
import { compileWithJavac, moduleAt } from './shop.test-support';
import { testClassesOf } from './test-classes';
import { parseTestNames } from './test-names';

const shown = (tests: TestName[]) =>
  tests.map(({ className, method }) => (method ? `${className}#${method}` : className)).join(' ');

it.each([
  ['a.CartTest, TillTest#adds', 'a.CartTest TillTest#adds'],
  ['a.b.CartTest.adds', 'a.b.CartTest#adds'],
  ['CartTest.Adds(int, String)[1, 2],B', 'CartTest#Adds B'],
  ['CartTest#one+two,CartTest#one()', 'CartTest#one CartTest#two'],
  ['CartTest#one,CartTest', 'CartTest'],
  ['adds()', '*#adds'],
  ['adds(a.CartTest)', 'a.CartTest#adds'],
  ['core/src/test/java/a/CartTest.java', 'a.CartTest'],
  ['a.CartTest$Empty', 'a.CartTest$Empty'],
])('parses %s', (given, parsed) => {
  expect(shown(parseTestNames([given]))).toBe(parsed);
});

it.each(['', 'A#', 'A#b#c', 'A B', '-Dx=1'])('refuses "%s"', (given) => {
  expect(() => parseTestNames([given])).toThrow('CLASS#METHOD');
});

describe('with compiled tests', () => {
  needJdk();
  let build: Build | undefined;
  function compiled(): Build {
    if (build) return build;
    const module = moduleAt(
      writeTree(temporaryFolder(), {
        'src/test/java/a/BaseTest.java': 'package a; abstract class BaseTest { void inherited() {} }',
        'src/test/java/a/CartTest.java':
          'package a; class CartTest extends BaseTest { void adds() { new Object() {}; } void addsMore() {} class Empty { void isFree() {} } }',
        'src/test/java/b/CartTest.java': 'package b; class CartTest {} class SlowTest {} class CartIT {}',
      }),
    );
    module.tests?.excludes.push('%regex[.*/Slow.*]');
    compileWithJavac(module);
    return (build = { tool: 'maven', root: module.folder, program: 'mvn', asm: '', modules: [module] });
  }
  const resolved = (given: string) => shown(resolveTests(compiled(), parseTestNames([given]))[0].tests);

  it('lists the classes that the build would run', () => {
    expect(testClassesOf(compiled().modules[0])).toEqual(['a.CartTest', 'b.CartTest']);
  });

  it.each([
    ['CartTest', 'a.CartTest b.CartTest'],
    ['CartTest#adds*', 'a.CartTest#adds a.CartTest#addsMore'],
    ['CartTest.Empty', 'a.CartTest$Empty'],
    ['CartTest#isFree', 'a.CartTest$Empty#isFree'],
    ['BaseTest#inherited', 'a.CartTest#inherited'],
    ['b.*', 'b.CartTest'],
    ['*IT,SlowTest', 'b.CartIT b.SlowTest'],
    ['adds()', 'a.CartTest#adds'],
  ])('resolves %s', (given, tests) => {
    expect(resolved(given)).toBe(tests);
  });

  it('offers near names', () => {
    expect(() => resolved('CratTest')).toThrow(
      'no test class CratTest. Did you mean a.CartTest or b.CartTest',
    );
    expect(() => resolved('a.CartTest#add')).toThrow('no test add in a.CartTest. Did you mean adds?');
  });
});
