import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { codeOf, Failure, messageOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';

export interface CompileError {
  /** 0 for an error in another file, or in none. */
  line: number;
  /** -1 likewise. */
  offset: number;
  /** javac's own name for it. */
  code: string;
  message: string;
}

/** An outermost body of code, by offsets in the source. */
export interface Member {
  kind: 'method' | 'constructor' | 'other';
  start: number;
  bodyStart: number;
  end: number;
}

export interface JavacReply {
  errors: CompileError[];
  members: Member[];
  /** What javac threw, if it did. Its errors are then incomplete. */
  crash?: string;
}

/** The quick compiler alone warms up sooner, and a run is over before the slow one would pay. */
const JVM_OPTIONS = ['-XX:TieredStopAtLevel=1', '-XX:-UsePerfData', '-Xss16m'];
const KEPT_STDERR_CHARACTERS = 2000;

const encode = (text: string): string => Buffer.from(text).toString('base64');
const decode = (field: string): string => Buffer.from(field, 'base64').toString();

/** One JVM that runs JavacServer.java. It ends with this process, however that ends, because its input closes. */
export class JavacProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  /** Resolves to the reason. */
  private readonly ended: Promise<string>;
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(java: string) {
    const server = installedPath('dist', 'JavacServer.java');
    // The default class path is the current folder, whose classes must not stand in for ours.
    this.child = spawn(java, [...JVM_OPTIONS, '-cp', dirname(server), server]);
    let complaint = '';
    this.child.stderr.on(
      'data',
      (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(0, KEPT_STDERR_CHARACTERS)),
    );
    this.child.stdin.on('error', () => undefined);
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) =>
        resolve(codeOf(error) === 'ENOENT' ? `${java} was not found` : messageOf(error)),
      );
      this.child.on('close', (code, signal) => {
        const said = complaint.split('\n').find((line) => line.trim() && !line.includes('Picked up'));
        resolve(`${java} ended with ${signal ?? `code ${code}`}${said ? `: ${said.trim()}` : ''}`);
      });
    });
  }

  static async start(): Promise<JavacProcess> {
    const { JAVA_HOME } = process.env;
    const javac = new JavacProcess(JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java');
    if (await javac.readReply()) return javac;
    throw new Failure(
      'unavailable',
      `compiling needs a JDK, 11 or later, but ${await javac.ended}. Install one, and put it on PATH or name it in JAVA_HOME`,
    );
  }

  /** `outline` only parses. Calls take turns. */
  ask(action: 'outline' | 'analyse', source: string, classPath: string): Promise<JavacReply> {
    const asked = this.queue.then(async () => {
      this.child.stdin.write(`${action}\t${encode(classPath)}\t${encode(source)}\n`);
      const reply = await this.readReply();
      if (!reply) throw new Failure('unavailable', `the compiler stopped: ${await this.ended}`);
      return reply;
    });
    this.queue = asked.catch(() => undefined);
    return asked;
  }

  async close(): Promise<void> {
    this.child.stdin.destroy();
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private async readReply(): Promise<JavacReply | undefined> {
    const reply: JavacReply = { errors: [], members: [] };
    for (let next = await this.lines.next(); !next.done; next = await this.lines.next()) {
      const [type, ...fields] = next.value.split('\t');
      if (type === 'end') return reply;
      if (type === 'crash') reply.crash = decode(fields[0]);
      if (type === 'error') {
        const [line, offset] = fields.map(Number);
        reply.errors.push({ line, offset, code: fields[2], message: decode(fields[3]) });
      }
      if (type === 'member') {
        const [, start, bodyStart, end] = fields.map(Number);
        reply.members.push({ kind: fields[0] as Member['kind'], start, bodyStart, end });
      }
    }
    return undefined;
  }
}
