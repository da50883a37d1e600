import { delimiter } from 'node:path';
import { forClassPath } from '../maven/arguments';

export interface CompilerDescription {
  release: number | null;
  source: string;
  target: string;
  encoding: string | null;
  arguments: string[];
  processorPath: string[];
  /** The path may hold only plugins of javac, such as Error Prone. */
  findsProcessors: boolean;
}

const TAKES_VALUE = /^(--release|--?source|--?target|-encoding|-processor)$/;
const NEEDED_TO_COMPILE =
  /^(-parameters$|--enable-preview$|-A|-proc:|-XDignore\.symbol\.file|(--release|--?source|--?target|--add-exports|--add-modules)=)/;
const WATCHES_THE_JVM =
  /^(-javaagent:[^=]*(jacocoagent|jacoco\.agent|kover|intellij-coverage)[^=/\\]*(=|$)|-agentlib:jdwp|-Xrunjdwp|-Xdebug$)/;
const DEFAULT_TEST_HEAP = '-Xmx512m';

/** What decides the classes that javac writes. Checks that only warn, or refuse, are left out. */
export function compilerArgumentsOf(compiler: CompilerDescription): string[] {
  const own = forClassPath(compiler.arguments).filter(
    (argument, at, all) =>
      NEEDED_TO_COMPILE.test(argument) || TAKES_VALUE.test(argument) || TAKES_VALUE.test(all[at - 1] ?? ''),
  );
  const level =
    compiler.release === null
      ? ['-source', compiler.source, '-target', compiler.target]
      : ['--release', String(compiler.release)];
  const processes = compiler.findsProcessors || own.includes('-processor');
  return [
    '-g',
    ...(own.some((argument) => /^--release(=|$)/.test(argument)) ? [] : level),
    ...(compiler.encoding ? ['-encoding', compiler.encoding] : []),
    ...own,
    ...(processes ? ['-processorpath', compiler.processorPath.join(delimiter)] : ['-proc:none']),
  ];
}

export function jvmArgumentsOf(all: string[]): string[] {
  const kept = forClassPath(all).filter((argument) => !WATCHES_THE_JVM.test(argument));
  // Gradle sets this limit as it starts the JVM, and does not list it.
  return kept.some((argument) => argument.startsWith('-Xmx')) ? kept : [DEFAULT_TEST_HEAP, ...kept];
}
