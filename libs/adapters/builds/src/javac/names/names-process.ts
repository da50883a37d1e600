import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sha256 } from '@faultline/disk';
import { Failure, messageOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { JvmProcess } from '../../jvm/jvm-process';

const SOURCES = ['NamesServer', 'TypedFile', 'NameScope', 'Alternatives'];
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:-UsePerfData', '-XX:+UseSerialGC', '-Xss16m'];

export interface NamesOptions {
  signal?: AbortSignal;
  /** Keeps the compiled server for the next run. */
  cacheFolder?: string;
}

const sourcePaths = (): string[] => SOURCES.map((name) => installedPath('dist', `${name}.java`));
/** Up to JDK 8, javac's API is in this jar. */
const toolsOf = (javaHome: string): string => join(javaHome, 'lib', 'tools.jar');

async function compileServer(javaHome: string, folder: string, signal?: AbortSignal): Promise<void> {
  const quick = QUICK_START.map((option) => `-J${option}`);
  const args = [...quick, '-proc:none', '-cp', toolsOf(javaHome), '-d', folder, ...sourcePaths()];
  await promisify(execFile)(join(javaHome, 'bin', 'javac'), args, { signal }).catch((cause: unknown) => {
    signal?.throwIfAborted();
    const reason = messageOf(cause).split('\n').filter(Boolean).slice(0, 2).at(-1);
    throw new Failure('unavailable', `the JDK in ${javaHome} cannot be used: ${reason}`);
  });
}

async function keptFolderOf(javaHome: string, cacheFolder: string): Promise<string> {
  const release = await readFile(join(javaHome, 'release')).catch(() => Buffer.from(javaHome));
  const sources = await Promise.all(sourcePaths().map((path) => readFile(path)));
  await mkdir(cacheFolder, { recursive: true });
  return join(cacheFolder, `names-${sha256(Buffer.concat([release, ...sources])).slice(0, 24)}`);
}

/** One JVM that runs NamesServer.java. It ends with this process, however that ends, because its input closes. */
export class NamesProcess {
  private readonly jvm: JvmProcess;
  private readonly abort = (): void => void this.close();
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(
    javaHome: string,
    classes: string,
    private readonly signal?: AbortSignal,
  ) {
    this.jvm = new JvmProcess({
      java: join(javaHome, 'bin', 'java'),
      arguments: ['-Xss16m'],
      classPath: [classes, toolsOf(javaHome)],
      main: ['NamesServer', classes],
      environment: process.env,
    });
    signal?.addEventListener('abort', this.abort);
    if (signal?.aborted) this.abort();
  }

  static async start(javaHome: string, { signal, cacheFolder }: NamesOptions): Promise<NamesProcess> {
    const kept = cacheFolder === undefined ? undefined : await keptFolderOf(javaHome, cacheFolder);
    const scratch = await mkdtemp(join(cacheFolder ?? tmpdir(), 'faultline-names-'));
    try {
      if (kept === undefined || !existsSync(kept)) {
        await compileServer(javaHome, scratch, signal);
        // Another run may have been quicker.
        if (kept) await rename(scratch, kept).catch(() => undefined);
      }
      const server = new NamesProcess(javaHome, kept && existsSync(kept) ? kept : scratch, signal);
      await server.readReply();
      return server;
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  /** Each row of the reply starts with its type. Calls take turns. */
  ask(action: 'line' | 'members', fields: string[]): Promise<string[][]> {
    const asked = this.queue.then(() => {
      const encoded = fields.map((field) => Buffer.from(field).toString('base64'));
      this.jvm.send([action, ...encoded].join('\t'));
      return this.readReply();
    });
    this.queue = asked.catch(() => undefined);
    return asked;
  }

  close(): Promise<void> {
    this.signal?.removeEventListener('abort', this.abort);
    return this.jvm.close();
  }

  private async readReply(): Promise<string[][]> {
    const rows: string[][] = [];
    for (let line; (line = await this.jvm.nextLine()) !== undefined;) {
      const [type, ...fields] = line.split('\t');
      if (type === 'end') return rows;
      rows.push([type, ...fields.map((field) => Buffer.from(field, 'base64').toString())]);
    }
    this.signal?.throwIfAborted();
    throw new Failure('unavailable', 'javac stopped');
  }
}
