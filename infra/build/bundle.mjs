// Bundles the workspace into dist/. Dynamic imports become chunks, so a command loads only what it uses.
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildStamp, digestSources, root } from './sources.mjs';

const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: {
    cli: 'apps/cli/src/main.ts',
    tokenizer: 'services/tokenizer/src/main.ts',
    trainer: 'services/trainer/src/main.ts',
    inference: 'services/inference/src/main.ts',
    evaluator: 'services/evaluator/src/main.ts',
    'scan-thread': 'apps/cli/src/scoring/scan-thread.ts',
    'encoding-thread': 'services/tokenizer/src/encoding-thread.ts',
    'training-process': 'services/trainer/src/training-process.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  write: false,
});

// Old chunks stay by default, because a command that is running may still load them.
if (process.argv.includes('--clean')) rmSync(join(root, 'dist'), { recursive: true, force: true });
// Each file appears whole, so two commands that start at once can both build.
mkdirSync(join(root, 'dist'), { recursive: true });
for (const { path, contents } of [...outputFiles, { path: buildStamp, contents: digestSources() }]) {
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}
