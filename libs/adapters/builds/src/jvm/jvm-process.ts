import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { messageOf } from '@faultline/errors';

export interface JvmPlan {
  java: string;
  arguments: string[];
  classPath: string[];
  /** The class to run, and its arguments. */
  main: string[];
  cwd?: string;
  environment: NodeJS.ProcessEnv;
}

const KEPT_CHARACTERS = 2000;
/** Windows takes little more on a command line. */
const MAX_CLASS_PATH_ARGUMENT = 8000;

/** The quick compiler and the simplest collector suit short runs on few cores. The project's own choices win. */
function quickStart(given: string[]): string[] {
  const hasCollector = [
    ...given,
    process.env.JAVA_TOOL_OPTIONS,
    process.env.JDK_JAVA_OPTIONS,
    process.env._JAVA_OPTIONS,
  ].some((each) => /-XX:\+Use\w+GC/.test(each ?? ''));
  return [
    '-XX:+IgnoreUnrecognizedVMOptions',
    '-XX:TieredStopAtLevel=1',
    '-XX:-UsePerfData',
    ...(hasCollector ? [] : ['-XX:+UseSerialGC']),
  ];
}

/** A JVM that takes lines and gives lines. */
export class JvmProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  /** Resolves to the reason. */
  readonly ended: Promise<string>;

  constructor({ java, arguments: given, classPath, main, cwd, environment }: JvmPlan) {
    const path = classPath.join(delimiter);
    const isLong = path.length > MAX_CLASS_PATH_ARGUMENT;
    this.child = spawn(java, [...quickStart(given), ...given, ...(isLong ? [] : ['-cp', path]), ...main], {
      cwd,
      env: isLong ? { ...environment, CLASSPATH: path } : environment,
      // Ctrl-C signals a terminal's whole group, and it is for the caller to say what ends. Closed input ends the JVM.
      detached: process.platform !== 'win32',
    });
    let complaint = '';
    this.child.stderr.on(
      'data',
      (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(0, KEPT_CHARACTERS)),
    );
    this.child.stdin.on('error', () => undefined);
    const reader = createInterface({ input: this.child.stdout });
    this.lines = reader[Symbol.asyncIterator]();
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(`${java}: ${messageOf(error)}`));
      this.child.on('exit', (code, signal) => {
        // A process that a test started can hold the stream open for ever.
        setTimeout(() => reader.close(), 500).unref();
        const said = complaint.split('\n').find((line) => line.trim() && !/Picked up|warning/i.test(line));
        resolve(`the JVM ended with ${signal ?? `code ${code}`}${said ? `: ${said.trim()}` : ''}`);
      });
    });
  }

  send(line: string): void {
    this.child.stdin.write(`${line}\n`);
  }

  /** Undefined once it has ended. */
  async nextLine(): Promise<string | undefined> {
    const next = await this.lines.next();
    return next.done ? undefined : next.value;
  }

  async close(): Promise<void> {
    this.child.stdin.destroy();
    this.child.kill('SIGKILL');
    await this.ended;
    this.child.stdout.destroy();
    this.child.stderr.destroy();
  }
}
