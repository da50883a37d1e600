import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Failure } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { compileHelper, keptFolder } from '../jvm/helper-build';
import { JvmProcess } from '../jvm/jvm-process';
import type { Module } from '../tools/build-model';
import type { WatchedRun } from '../tools/tool-run';

/** By their binary names. */
export type Classes = Map<string, Uint8Array>;

export interface JavacError {
  path: string;
  /** 0 where it has none. */
  line: number;
  offset: number;
  /** javac's own name for it. */
  code: string;
  message: string;
}

/** A method or constructor of a named class. */
export interface OutlinedMethod {
  /** The offsets of its statements: within the braces, and after a call of another constructor. */
  start: number;
  end: number;
  /** Null for a constructor. */
  copy: MethodCopy | null;
}

export interface MethodCopy {
  name: string;
  isVoid: boolean;
  /** These declare a copy. */
  beforeName: string;
  afterName: string;
  /** These call it. */
  receiver: string;
  arguments: string;
}

export interface Outline {
  /** As javac decodes the file. */
  text: string;
  methods: OutlinedMethod[];
}

export interface Compilation {
  options: string[];
  classPath: string[];
  /** By path. Either all are bytes, in the encoding that the options name, or all are text. */
  sources: Map<string, Uint8Array | string>;
  /** They go before the class path. */
  classes?: Classes;
}

const MARK = '\u0001';
const SOURCES = ['CompileServer.java', 'MemoryFiles.java'];

/** A module's own javac, kept warm. It starts when it is first needed, and calls take turns. */
export class WarmJavac {
  private process?: Promise<JvmProcess>;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly module: Module,
    private readonly run: WatchedRun,
  ) {}

  async compile(compilation: Compilation): Promise<{ errors: JavacError[]; classes: Classes }> {
    const reply = await this.ask<{ errors: JavacError[]; classes: [string, string][] }>(compilation, []);
    if ('crash' in reply) {
      const [path] = compilation.sources.keys();
      const message = `javac failed: ${reply.crash}`;
      return { errors: [{ path, line: 0, offset: -1, code: 'crash', message }], classes: new Map() };
    }
    const classes = new Map(reply.classes.map(([name, bytes]) => [name, Buffer.from(bytes, 'base64')]));
    return { errors: reply.errors, classes };
  }

  /** Of the one source. */
  async outline(compilation: Compilation): Promise<Outline> {
    const reply = await this.ask<Outline>(compilation, ['isOutline']);
    return 'crash' in reply ? { text: '', methods: [] } : reply;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await (await this.process?.catch(() => undefined))?.close();
  }

  private ask<Reply>(compilation: Compilation, flags: string[]): Promise<Reply | { crash: string }> {
    const { options, classPath, sources, classes = new Map<string, Uint8Array>() } = compilation;
    const isText = [...sources.values()].some((content) => typeof content === 'string');
    const fields: [string, Iterable<string | Uint8Array>][] = [
      ['option', options],
      ['classPath', classPath],
      ['path', sources.keys()],
      ['source', sources.values()],
      ['className', classes.keys()],
      ['class', classes.values()],
      ...[...flags, ...(isText ? ['isText'] : [])].map((flag): [string, string[]] => [flag, ['']]),
    ];
    const request = fields
      .flatMap(([name, values]) =>
        [...values].map((each) => `${name} ${Buffer.from(each).toString('base64')}`),
      )
      .join('\t');
    const asked = this.queue.then(async () => {
      if (this.isClosed) throw new Failure('cancelled', 'the compiler was closed');
      const process = await (this.process ??= this.start());
      process.send(request);
      for (let line; (line = await process.nextLine()) !== undefined;)
        if (line.startsWith(MARK)) return JSON.parse(line.slice(1)) as Reply;
      throw new Failure('unavailable', `the compiler stopped: ${await process.ended}`);
    });
    this.queue = asked.catch(() => undefined);
    return asked;
  }

  private async start(): Promise<JvmProcess> {
    const { module, run } = this;
    const { javaHome } = module;
    const sources = SOURCES.map((name) => installedPath('dist', name));
    // Up to Java 8, javac is not part of the runtime.
    const tools = [join(javaHome, 'lib', 'tools.jar')].filter((path) => existsSync(path));
    const key = [javaHome, sources.map((path) => readFileSync(path, 'utf8'))];
    const folder = await keptFolder(run, 'compiler', key, (draft) =>
      compileHelper(draft, ['-cp', ['.', ...tools].join(delimiter), ...sources], javaHome, run),
    );
    const forJvm = module.main.compilerArguments.filter((word) => word.startsWith('-J'));
    return new JvmProcess({
      java: join(javaHome, 'bin', 'java'),
      arguments: ['-Xss16m', '-Xmn64m', ...forJvm.map((word) => word.slice(2))],
      classPath: [folder, ...tools],
      main: ['CompileServer', mkdtempSync(join(run.scratch, 'generated-'))],
      cwd: module.folder,
      environment: run.environment,
    });
  }
}
