import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forClassPath, joinArguments, splitArguments } from './arguments';
import { parseProperties, propertiesText } from './properties';
import { compilerArgumentsOf } from './source-set';
import type { Setting } from './steps';
import { testSettingsOf } from './test-settings';

type Values = Record<string, string | string[]>;

function step(values: Values, ids: string[] = ['junit:junit']) {
  const children = Object.entries(values).map(([name, value]): Setting =>
    typeof value === 'string'
      ? { name, value, children: [] }
      : { name, children: value.map((item) => ({ name: 'item', value: item, children: [] })) },
  );
  return {
    ...{
      id: 'default',
      project: 'g:a',
      folder: '/a',
      asm: '',
      javaHome: '/jdk',
      mainOutput: '/a/m',
      testOutput: '/a/t',
    },
    ...{
      processors: [],
      addedLibraries: [],
      providers: [],
      argLine: '',
      userProperties: {},
      localRepository: '/r',
    },
    settings: { name: 'configuration', children },
    libraries: ids.map((id) => ({ id, version: '4.13', scope: 'test', path: `/r/${id}` })),
  };
}

describe('arguments', () => {
  it('splits what it has joined', () => {
    const words = fc.array(fc.string({ unit: fc.constantFrom(...`a '"\\`) }));
    fc.assert(
      fc.property(words, (args) => void expect(splitArguments(joinArguments(args))).toEqual(args)),
      { seed: 1 },
    );
  });

  it('moves options from the module path to the class path', () => {
    const line = `--add-opens java.base/java.util=shop --add-opens=shop/a=ALL-UNNAMED --add-reads shop=junit -p lib
      --add-modules shop,jdk.incubator.vector --patch-module shop=t -Xss1m`;
    expect(forClassPath(splitArguments(line))).toEqual([
      '--add-opens=java.base/java.util=ALL-UNNAMED',
      '--add-modules=jdk.incubator.vector',
      '-Xss1m',
    ]);
  });
});

describe('properties', () => {
  it('reads comments, separators and continued lines', () => {
    expect(parseProperties('# no\n  a = b c\nd:e\\\n   f\r\ng\\ h\n')).toEqual([
      ['a', 'b c'],
      ['d', 'ef'],
      ['g h', ''],
    ]);
  });

  it('reads what it has written', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (a) => {
        expect(parseProperties(propertiesText({ a }))).toEqual([['a', a]]);
      }),
      { seed: 1 },
    );
  });
});

describe('compilerArgumentsOf', () => {
  it('keeps what changes the classes, and drops what only checks', () => {
    const values = {
      ...{ release: '11', testRelease: '17', parameters: 'true', annotationProcessorPaths: [''] },
      compilerArgs: [
        '-Xplugin:ErrorProne -Xep:A',
        '-Werror',
        '-Xlint:all,-options',
        '-h',
        'native',
        '-Akey=a,b',
      ],
    };
    expect(compilerArgumentsOf({ ...step(values), goal: 'testCompile' })).toEqual(
      '--release 17 -parameters -proc:none -Akey=a,b'.split(' '),
    );
  });
});

describe('testSettingsOf', () => {
  const settingsOf = (values: Values, ids?: string[]) =>
    testSettingsOf({ ...step(values, ids), goal: 'test' });

  it.each([
    ['**/*Spec.java', '**/*Spec.class'],
    ['CartTest', '**/CartTest.class'],
    ['org.example.*Test', '**/org/example/*Test.class'],
    ['org/example/**', '**/org/example/**/*.class'],
    ['**/*Test.*', '**/*Test.class'],
    ['%regex[.*a{1,2}.class]', '%regex[.*a{1,2}.class]'],
  ])('takes the pattern %s as %s', (pattern, glob) => {
    expect(settingsOf({ includes: [pattern] })?.includes).toEqual([glob]);
  });

  it('changes the class path as the pom says', () => {
    const values = { classpathDependencyExcludes: ['org.slf4j:*'], additionalClasspathElements: ['extra'] };
    expect(settingsOf(values, ['junit:junit', 'org.slf4j:simple'])?.classPath).toEqual([
      '/a/t',
      '/a/m',
      '/r/junit:junit',
      '/a/extra',
    ]);
  });

  it('leaves out coverage agents and debuggers, and keeps other agents', () => {
    const argLine =
      '-javaagent:/r/org.jacoco.agent.jar=destfile=x -agentlib:jdwp=x -javaagent:/r/mockito.jar';
    const settings = testSettingsOf({ ...step({ enableAssertions: 'false' }), goal: 'test', argLine });
    expect(settings?.jvmArguments).toEqual([
      '-javaagent:/r/mockito.jar',
      '-Dbasedir=/a',
      '-DlocalRepository=/r',
    ]);
  });

  it('chooses the framework as Surefire does', () => {
    expect(settingsOf({}, ['junit:junit', 'org.testng:testng'])?.framework).toBe('testng');
    expect(settingsOf({}, [])).toBeUndefined();
  });
});
