import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Failure, InputError } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { findProgram } from '../../commands/programs';
import type { ToolRun } from '../build-model';

const SOURCES = ['MavenSpy', 'MavenStep', 'MavenLibraries', 'MavenObject'];

/** The one type of Maven's that the spy names. It is compiled against, and not kept. */
const EVENT_SPY = `package org.apache.maven.eventspy;
public interface EventSpy {
  interface Context { java.util.Map<String, Object> getData(); }
  void init(Context context) throws Exception;
  void onEvent(Object event) throws Exception;
  void close() throws Exception;
}`;

const COMPONENTS = `<component-set><components><component>
  <role>org.apache.maven.eventspy.EventSpy</role>
  <role-hint>faultline</role-hint>
  <implementation>faultline.maven.MavenSpy</implementation>
</component></components></component-set>`;

/** The folder of the spy's classes, which are compiled at first need, for every JDK from 8 on. */
export async function spyExtension(run: ToolRun): Promise<string> {
  const sources = SOURCES.map((name) => installedPath('dist', `${name}.java`));
  const hash = createHash('sha256').update(EVENT_SPY + COMPONENTS);
  for (const source of sources) hash.update(await readFile(source));
  const extension = join(run.cacheFolder, `maven-spy-${hash.digest('hex').slice(0, 16)}`);
  if (existsSync(extension)) return extension;

  await mkdir(run.cacheFolder, { recursive: true });
  const draft = await mkdtemp(`${extension}-`);
  try {
    const [stubs, classes] = [join(draft, 'stubs'), join(draft, 'classes')];
    await write(join(stubs, 'org/apache/maven/eventspy/EventSpy.java'), EVENT_SPY);
    await write(join(classes, 'META-INF/plexus/components.xml'), COMPONENTS);
    await compile(run, ['-cp', stubs, '-implicit:none', '-d', classes, ...sources]);
    await rename(classes, extension).catch((error: unknown) => {
      // Another run may have been quicker.
      if (!existsSync(extension)) throw error;
    });
    return extension;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function compile(run: ToolRun, args: string[]): Promise<void> {
  const { JAVA_HOME } = process.env;
  const javac = JAVA_HOME ? join(JAVA_HOME, 'bin', 'javac') : 'javac';
  const options = ['-J-XX:TieredStopAtLevel=1', '-source', '8', '-target', '8', '-proc:none', '-nowarn'];
  if (!findProgram(javac, run.scratch, process.env)) {
    const place = JAVA_HOME ? `JAVA_HOME (${JAVA_HOME})` : 'PATH';
    throw new InputError(`there is no JDK: ${place} has no javac. Install a JDK, 8 or later`);
  }
  const result = await run.run(javac, [...options, ...args], { cwd: run.scratch });
  if (result.exitCode !== 0) throw new Failure('internal', `${javac} failed: ${result.output.trim()}`);
}

async function write(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}
