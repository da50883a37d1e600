import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';

/** What runs inside the JVM of a project's tests. */
const TEST_RUNNER = [
  ...['probe/Agent', 'probe/Probe', 'probe/Recorder'],
  ...['instrument/Instrumenter', 'instrument/LineProbes', 'instrument/TestMarks'],
  ...[
    'instrument/OtherTests',
    'runner/JUnit3',
    'runner/JUnit4',
    'runner/JUnitPlatform',
    'runner/ProjectLoader',
    'runner/Request',
    'runner/Selection',
    'runner/TestNg',
    'runner/TestServer',
  ],
].map((name) => [`jvm/${basename(name)}`, `libs/adapters/builds/src/jvm/helper/${name}.java`]);

/** Every program, worker thread, child process and kernel file. Each becomes dist/NAME, in every kind of build. */
export const ENTRY_POINTS = {
  library: 'libs/api/src/public.ts',
  cli: 'apps/cli/src/main.ts',
  tokenizer: 'services/tokenizer/src/main.ts',
  trainer: 'services/trainer/src/main.ts',
  inference: 'services/inference/src/main.ts',
  evaluator: 'services/evaluator/src/main.ts',
  'session-main': 'libs/api/src/session/session-main.ts',
  'scan-thread': 'libs/api/src/models/scan-thread.ts',
  'scoring-worker': 'libs/core/scoring/src/pool/scoring-worker.ts',
  'inference-worker': 'services/inference/src/inference-worker.ts',
  'dataset-thread': 'services/tokenizer/src/dataset-thread.ts',
  'tokenize-worker': 'services/tokenizer/src/tokenize-worker.ts',
  'encoding-thread': 'services/tokenizer/src/encoding-thread.ts',
  'evaluation-worker': 'services/evaluator/src/evaluation-worker.ts',
  'training-process': 'services/trainer/src/training-process.ts',
  'check-watchdog': 'libs/adapters/builds/src/commands/check-watchdog.ts',
  JavacServer: 'libs/adapters/builds/src/javac/JavacServer.java',
  NamesServer: 'libs/adapters/builds/src/javac/names/NamesServer.java',
  TypedFile: 'libs/adapters/builds/src/javac/names/TypedFile.java',
  NameScope: 'libs/adapters/builds/src/javac/names/NameScope.java',
  Alternatives: 'libs/adapters/builds/src/javac/names/Alternatives.java',
  CompileServer: 'libs/adapters/builds/src/tries/CompileServer.java',
  MemoryFiles: 'libs/adapters/builds/src/tries/MemoryFiles.java',
  MavenSpy: 'libs/adapters/builds/src/tools/maven/spy/MavenSpy.java',
  MavenStep: 'libs/adapters/builds/src/tools/maven/spy/MavenStep.java',
  MavenLibraries: 'libs/adapters/builds/src/tools/maven/spy/MavenLibraries.java',
  MavenObject: 'libs/adapters/builds/src/tools/maven/spy/MavenObject.java',
  'faultline-init': 'libs/adapters/builds/src/tools/gradle/init.gradle',
  ...Object.fromEntries(TEST_RUNNER),
  kernels: 'libs/core/scoring/src/kernels/kernels.wasm',
};

/** esbuild would read these from tsconfig.json itself, but not for files under node_modules. */
function workspacePaths(root) {
  const { paths } = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8')).compilerOptions;
  const setup = ({ onResolve }) =>
    onResolve({ filter: /^@faultline\// }, ({ path }) => ({ path: join(root, paths[path][0]) }));
  return { name: 'workspace-paths', setup };
}

/** Dynamic imports become chunks, so a command loads only what it uses. */
function compile(root, options) {
  return build({
    ...options,
    absWorkingDir: root,
    bundle: true,
    loader: { '.wasm': 'copy', '.java': 'copy', '.gradle': 'copy' },
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    tsconfigRaw: {},
    plugins: [workspacePaths(root)],
    write: false,
  });
}

/** The files that some entry points import, however indirectly. */
export async function sourcesOf(root, entryPoints) {
  const { metafile } = await compile(root, { entryPoints, outdir: 'dist', metafile: true });
  return Object.keys(metafile.inputs);
}

/** `lastFiles` are written after the code. */
export async function bundle(root, outdir, lastFiles, entryPoints = ENTRY_POINTS) {
  const { outputFiles } = await compile(root, { entryPoints, outdir });
  // Each file appears whole, and old chunks stay, so commands that are starting or running are not disturbed.
  const last = Object.entries(lastFiles).map(([name, contents]) => ({ path: join(outdir, name), contents }));
  for (const { path, contents } of [...outputFiles, ...last]) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
}
