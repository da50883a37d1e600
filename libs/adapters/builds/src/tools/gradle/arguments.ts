import { delimiter } from 'node:path';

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

const TAKES_VALUE =
  /^(--(add-(exports|opens|modules|reads)|(upgrade-)?module-path|patch-module|limit-modules|module|release|source|target)|-(p|m|source|target|encoding|processor))$/;
const NEEDED_TO_COMPILE =
  /^(-parameters$|--enable-preview$|-A|-proc:|-XDignore\.symbol\.file|(--release|--?source|--?target|-encoding|-processor)(=|$))/;
const FOR_MODULES =
  /^(--(add-(exports|opens|modules|reads)|(upgrade-)?module-path|patch-module|limit-modules|module)|-p|-m)(=|$)/;
const WATCHES_THE_JVM =
  /^(-javaagent:[^=]*(jacocoagent|jacoco\.agent|kover|intellij-coverage)[^=/\\]*(=|$)|-agentlib:jdwp|-Xrunjdwp|-Xdebug$)/;
const DEFAULT_TEST_HEAP = '-Xmx512m';

/** Each option, with its value if that is a word of its own. */
function optionsOf(args: string[]): string[][] {
  const options: string[][] = [];
  for (let at = 0; at < args.length; at += options[options.length - 1].length)
    options.push(args.slice(at, at + (TAKES_VALUE.test(args[at]) ? 2 : 1)));
  return options;
}

/** On the class path, the project's own modules do not exist. What the JDK grants them goes to the unnamed module. */
function onClassPath(option: string[]): string[] {
  const text = option.join('=');
  const granted = /^(--add-(?:exports|opens)=(?:java|jdk)\.[^=]+)=/.exec(text);
  if (granted) return [`${granted[1]}=ALL-UNNAMED`];
  const added = /^--add-modules=(.*)/.exec(text)?.[1].split(',') ?? [];
  const ofJdk = added.filter((name) => /^(java\.|jdk\.|ALL-(SYSTEM|DEFAULT)$)/.test(name));
  return ofJdk.length > 0 ? [`--add-modules=${ofJdk.join(',')}`] : [];
}

/** What decides the classes that javac writes. Checks that only warn, or refuse, are left out. */
export function compilerArgumentsOf(compiler: CompilerDescription): string[] {
  const own = optionsOf(compiler.arguments).flatMap((option) =>
    FOR_MODULES.test(option[0]) ? onClassPath(option) : NEEDED_TO_COMPILE.test(option[0]) ? option : [],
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
  const kept = optionsOf(all).flatMap((option) =>
    FOR_MODULES.test(option[0]) ? onClassPath(option) : WATCHES_THE_JVM.test(option[0]) ? [] : option,
  );
  // Gradle sets this limit as it starts the JVM, and does not list it.
  return kept.some((argument) => argument.startsWith('-Xmx')) ? kept : [DEFAULT_TEST_HEAP, ...kept];
}
