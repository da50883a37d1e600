import { expect, it } from 'vitest';
import { compilerArgumentsOf, jvmArgumentsOf } from './arguments';

const COMPILER = {
  release: null,
  source: '1.8',
  target: '1.8',
  encoding: null,
  arguments: [],
  processorPath: ['/lib/tool.jar'],
  findsProcessors: false,
};

it('keeps what decides the classes, and drops the checks', () => {
  const own = [
    '-Werror',
    '-Xlint:all',
    '-Xplugin:ErrorProne -Xep:A',
    '-Xmaxerrs',
    '5',
    '--release',
    '17',
    '-Akey=1',
  ];
  expect(compilerArgumentsOf({ ...COMPILER, arguments: own }).join(' ')).toBe(
    '-g --release 17 -Akey=1 -proc:none',
  );
});

it('keeps annotation processors', () => {
  expect(compilerArgumentsOf({ ...COMPILER, findsProcessors: true }).join(' ')).toBe(
    '-g -source 1.8 -target 1.8 -processorpath /lib/tool.jar',
  );
});

it('moves a JVM to the class path, and drops only agents that watch it', () => {
  const mockito = '-javaagent:/lib/mockito-core.jar';
  expect(
    jvmArgumentsOf([
      ...['--module-path', '/mods', '--patch-module=shop=/classes', '--add-opens', 'shop/shop=junit'],
      ...['--add-opens', 'java.base/java.util=shop', '--add-modules=shop,jdk.incubator.vector'],
      ...['-javaagent:/tmp/jacocoagent.jar=destfile=x', '-agentlib:jdwp=server=y', mockito, '-Xmx1g'],
    ]),
  ).toEqual([
    '--add-opens=java.base/java.util=ALL-UNNAMED',
    '--add-modules=jdk.incubator.vector',
    mockito,
    '-Xmx1g',
  ]);
});

it("gives tests Gradle's default heap", () => {
  expect(jvmArgumentsOf(['-ea'])).toEqual(['-Xmx512m', '-ea']);
});
