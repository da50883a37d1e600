import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Failure, messageOf } from '@faultline/errors';
import {
  bindingPathIn,
  NATIVE_PACKAGE,
  NATIVE_PACKAGE_VERSION,
  packageFolderIn,
  receiptPathIn,
} from './native-location';

export type SetupRoute = 'download' | 'wheel';

/** For ARM there is no `tensorflow-cpu`: the plain wheel is the one for CPUs. */
const WHEEL = `${process.arch === 'arm64' ? 'tensorflow' : 'tensorflow-cpu'}==2.21.0`;
const STEP_TIMEOUT_MS = 20 * 60_000;
const DOWNLOAD_STALL_MS = 90_000;

/** Asked whenever a program has been silent for `everyMs`. */
interface Watch {
  everyMs: number;
  isAtWork(output: string, silentMs: number): Promise<boolean>;
}

async function run(command: string, args: string[], cwd: string, watch?: Watch): Promise<void> {
  const ownGroup = process.platform !== 'win32';
  const child = spawn(command, args, {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: ownGroup,
    shell: !ownGroup && command === 'npm',
  });
  const kill = (): void => void (child.pid && process.kill(ownGroup ? -child.pid : child.pid, 'SIGKILL'));
  const interrupt = (): never => {
    kill();
    process.exit(130);
  };
  process.once('SIGINT', interrupt);
  let output = '';
  let heardAt = Date.now();
  const killIfStalled = async (): Promise<void> => {
    const isAtWork = await watch?.isAtWork(output, Date.now() - heardAt);
    if (!isAtWork && child.exitCode === null && child.signalCode === null) kill();
  };
  const watchdog = setInterval(() => void killIfStalled(), watch?.everyMs ?? STEP_TIMEOUT_MS);
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-4000);
      heardAt = Date.now();
      watchdog.refresh();
    });
  }
  try {
    const [code] = (await once(child, 'close')) as [number | null];
    if (code === 0) return;
    const lines = output.trim().split('\n');
    const cause = lines.find((line) => /error:/i.test(line)) ?? lines.at(-1);
    throw new Error(code === null ? `${command} stalled` : `${command} failed: ${cause?.trim()}`);
  } finally {
    clearInterval(watchdog);
    process.off('SIGINT', interrupt);
  }
}

async function bytesIn(folder: string): Promise<number> {
  let bytes = 0;
  for (const name of await readdir(folder, { recursive: true }).catch(() => []))
    bytes += (await stat(join(folder, name)).catch(() => undefined))?.size ?? 0;
  return bytes;
}

/** The package's installer shows progress only on a terminal, so its files are watched instead. */
export async function downloadLibrary(nativeDir: string, stallMs = DOWNLOAD_STALL_MS): Promise<void> {
  const folder = packageFolderIn(nativeDir);
  let bytes = await bytesIn(folder);
  await run('npm', ['rebuild', NATIVE_PACKAGE, '--foreground-scripts', '--ignore-scripts=false'], nativeDir, {
    everyMs: stallMs,
    async isAtWork(output, silentMs) {
      const before = bytes;
      bytes = await bytesIn(folder);
      return bytes !== before || (output.includes('* Building') && silentMs < STEP_TIMEOUT_MS);
    },
  });
  if (process.platform !== 'win32') return;
  // The installer puts it in a folder named for Node's N-API version, which is newer than the binding's.
  const beside = join(dirname(bindingPathIn(nativeDir)), 'tensorflow.dll');
  await rm(beside, { force: true });
  await copyFile(join(folder, 'deps/lib/tensorflow.dll'), beside);
}

/** Compiles the package's own binding, unchanged, against the library in TensorFlow's Python wheel. */
async function buildAgainstWheel(nativeDir: string): Promise<void> {
  if (process.platform !== 'linux') throw new Error('this route is for Linux');
  const headers = [
    join(dirname(process.execPath), '../include/node'),
    '/usr/include/node',
    '/usr/local/include/node',
  ].find((folder) => existsSync(join(folder, 'node_api.h')));
  if (!headers) throw new Error("Node's headers (node_api.h) were not found");
  await run('g++', ['--version'], nativeDir);
  const wheel = join(nativeDir, 'wheel');
  const library = join(wheel, 'tensorflow');
  await run(
    'python3',
    ['-m', 'pip', 'install', '--no-deps', '--no-compile', '--upgrade', '--target', wheel, WHEEL],
    nativeDir,
  );
  await mkdir(dirname(bindingPathIn(nativeDir)), { recursive: true });
  const compile = [
    '-std=c++17',
    '-O2',
    '-shared',
    '-fPIC',
    '-DNAPI_VERSION=8',
    `-I${headers}`,
    `-I${library}/include`,
  ];
  const link = [
    `-L${library}`,
    '-l:libtensorflow_cc.so.2',
    '-l:libtensorflow_framework.so.2',
    '-Xlinker',
    `-rpath=${library}`,
  ];
  const sources = ['binding/tfjs_backend.cc', 'binding/tfjs_binding.cc'];
  await run(
    'g++',
    [...compile, ...sources, ...link, '-o', bindingPathIn(nativeDir)],
    packageFolderIn(nativeDir),
  );
}

/** In a process of its own, because a binding that does not match its library can crash the one that loads it. */
function checkBinding(nativeDir: string): Promise<void> {
  return run(
    process.execPath,
    ['-e', 'require(process.argv[1]).isUsingGpuDevice()', bindingPathIn(nativeDir)],
    nativeDir,
  );
}

/** Installs the native back end by the first route that works. It lives outside the package, so that installing Faultline never waits for it. */
export async function installNative(
  nativeDir: string,
  routes: SetupRoute[],
  say: (step: string) => void,
): Promise<SetupRoute> {
  await mkdir(nativeDir, { recursive: true });
  await rm(receiptPathIn(nativeDir), { force: true });
  say(`Installing ${NATIVE_PACKAGE} ${NATIVE_PACKAGE_VERSION} in ${nativeDir}`);
  const manifest = { private: true, dependencies: { [NATIVE_PACKAGE]: NATIVE_PACKAGE_VERSION } };
  await writeFile(join(nativeDir, 'package.json'), JSON.stringify(manifest));
  await run(
    'npm',
    ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--prefix', '.'],
    nativeDir,
  ).catch((cause: unknown) => {
    throw new Failure('unavailable', `cannot install ${NATIVE_PACKAGE}: ${messageOf(cause)}`, { cause });
  });
  const problems: string[] = [];
  for (const route of routes) {
    say(
      route === 'download' ? 'Downloading libtensorflow' : `Building the binding against the ${WHEEL} wheel`,
    );
    try {
      await (route === 'download' ? downloadLibrary(nativeDir) : buildAgainstWheel(nativeDir));
      await checkBinding(nativeDir);
      await writeFile(receiptPathIn(nativeDir), JSON.stringify({ formatVersion: 1, route }));
      return route;
    } catch (error) {
      problems.push(`${route}: ${messageOf(error)}`);
      say(`That did not work (${messageOf(error)})`);
    }
  }
  throw new Failure(
    'unavailable',
    `the native back end was not installed (${problems.join('; ')}). WebAssembly still works.`,
  );
}
