// usage: package.mjs [FOLDER]    Writes the compiled tarball there, and prints its path.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installIfCheckout, root } from './ensure-built.mjs';

installIfCheckout();
const { ENTRY_POINTS } = await import('./bundle.mjs');
const { stage } = await import('./stage.mjs');

const folder = join(root, 'dist/package');
const types = './dist/library.d.ts';
await stage(folder, ENTRY_POINTS, {
  bin: { faultline: 'bin/faultline' },
  types,
  exports: { '.': { types, default: './dist/library.js' }, './package.json': './package.json' },
});
cpSync(join(root, 'libs/api/faultline.d.ts'), join(folder, types));
cpSync(join(root, 'README.md'), join(folder, 'README.md'));
mkdirSync(join(folder, 'bin'));
writeFileSync(join(folder, 'bin/faultline'), "#!/usr/bin/env node\nimport '../dist/cli.js';\n", {
  mode: 0o755,
});

const destination = resolve(process.argv[2] ?? '.');
mkdirSync(destination, { recursive: true });
const name = execFileSync('npm', ['pack', '--loglevel=error'], {
  cwd: folder,
  env: { ...process.env, npm_config_pack_destination: destination },
  encoding: 'utf8',
  shell: process.platform === 'win32',
});
console.log(join(destination, name.trim()));
