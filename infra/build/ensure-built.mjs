// Installs and builds a checkout when it needs it. Uses nothing but Node, because it runs before `npm ci`.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildStamp, digestSources, root } from './sources.mjs';

function run(command, args) {
  // Standard output belongs to the command that the user asked for.
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status === 0) return;
  console.error(`faultline: "${command} ${args.join(' ')}" failed in ${root}`);
  process.exit(3);
}

// npm asks for a clean build before it packs, so that no stale chunk goes into the package.
const flags = process.argv[1] === fileURLToPath(import.meta.url) ? process.argv.slice(2) : [];

if (
  flags.includes('--clean') ||
  !existsSync(buildStamp) ||
  readFileSync(buildStamp, 'utf8') !== digestSources() ||
  !existsSync(join(root, 'node_modules'))
) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (!names.every((name) => existsSync(join(root, 'node_modules', name)))) {
    console.error('Installing dependencies (once)…');
    run('npm', [
      'ci',
      '--global=false',
      '--prefix=.',
      '--include=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ]);
  }
  run(process.execPath, [join(root, 'infra/build/bundle.mjs'), ...flags]);
}
