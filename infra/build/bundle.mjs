import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ENTRY_POINTS = {
  cli: 'apps/cli/src/main.ts',
  tokenizer: 'services/tokenizer/src/main.ts',
  trainer: 'services/trainer/src/main.ts',
  inference: 'services/inference/src/main.ts',
  evaluator: 'services/evaluator/src/main.ts',
  'scan-thread': 'libs/scan/src/scores/scan-thread.ts',
  'encoding-thread': 'services/tokenizer/src/encoding-thread.ts',
  'training-process': 'services/trainer/src/training-process.ts',
  kernels: 'libs/scoring/src/kernels/kernels.wasm',
};

/** esbuild would read these from tsconfig.json itself, but not for files under node_modules. */
function workspacePaths(root) {
  const { paths } = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8')).compilerOptions;
  const setup = ({ onResolve }) =>
    onResolve({ filter: /^@faultline\// }, ({ path }) => ({ path: join(root, paths[path][0]) }));
  return { name: 'workspace-paths', setup };
}

/** Dynamic imports become chunks, so a command loads only what it uses. `lastFiles` are written after the code. */
export async function bundle(root, outdir, lastFiles) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ENTRY_POINTS,
    outdir,
    bundle: true,
    loader: { '.wasm': 'copy' },
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    tsconfigRaw: {},
    plugins: [workspacePaths(root)],
    write: false,
  });
  // Each file appears whole, and old chunks stay, so commands that are starting or running are not disturbed.
  mkdirSync(outdir, { recursive: true });
  const last = Object.entries(lastFiles).map(([name, contents]) => ({ path: join(outdir, name), contents }));
  for (const { path, contents } of [...outputFiles, ...last]) {
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
}
