import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { outputOf } from '../processes';

const TARGET = installedPath('bench/target');
const FIRST_RELEASE = '21f6495';
const JDK_SOURCE = '/usr/lib/jvm/openjdk-17/lib/src.zip';

export const peerFile = (name: string): string => installedPath('bench/peers', name);

/** Returns a Python that has the package. */
export async function pythonWith(requirement: string): Promise<string> {
  const python = join(TARGET, 'venv/bin/python');
  if (!existsSync(python)) await outputOf('python3', ['-m', 'venv', join(TARGET, 'venv')]);
  await outputOf(python, ['-m', 'pip', 'install', '--quiet', '--no-compile', requirement]);
  return python;
}

/** Fetches what NAME-pom.xml names, and returns the class path. */
export async function installJars(name: string): Promise<string> {
  await outputOf('mvn', [
    '--quiet',
    '--batch-mode',
    '--file',
    peerFile(`${name}-pom.xml`),
    'dependency:copy-dependencies',
    `-DoutputDirectory=${TARGET}/${name}`,
  ]);
  return `${TARGET}/${name}/*`;
}

/** Returns the folder of the module java.base. */
export async function installJavaBase(): Promise<string> {
  if (!existsSync(JDK_SOURCE)) {
    await outputOf('apt-get', ['update', '-qq']);
    await outputOf('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'openjdk-17-source']);
  }
  const unpack =
    'import sys, zipfile; z = zipfile.ZipFile(sys.argv[1]); z.extractall(sys.argv[2], [n for n in z.namelist() if n.startswith("java.base/")])';
  await outputOf('python3', ['-c', unpack, JDK_SOURCE, TARGET]);
  return join(TARGET, 'java.base');
}

/** Returns the command of release 0.1.0, which is built from this repository's history. */
export async function installFirstRelease(): Promise<string> {
  const folder = join(TARGET, 'first-release');
  const command = join(folder, 'bin/faultline');
  if (!existsSync(command)) {
    await outputOf('git', ['clone', '--quiet', '--no-checkout', installedPath(), folder]);
    await outputOf('git', ['-C', folder, 'checkout', '--quiet', FIRST_RELEASE]);
  }
  await outputOf(command, ['--version']);
  return command;
}
