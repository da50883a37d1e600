import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { root, STAMP } from './ensure-built.mjs';

/** What the code looks for through `installedPath`. */
const ASSETS = ['LICENSE', 'models', 'proto/faultline', 'examples/java'];

/**
 * Fills a folder with a package that holds compiled code alone, and so needs no bundler and writes nothing.
 * `fields` go into its package.json.
 */
export async function stage(folder, entryPoints, fields) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const dist = join(folder, 'dist');
  await bundle(root, dist, {}, entryPoints);
  const hash = createHash('sha256');
  const paths = readdirSync(dist, { recursive: true }).map((name) => join(dist, name));
  for (const path of paths.sort()) if (statSync(path).isFile()) hash.update(readFileSync(path));
  for (const asset of ASSETS) cpSync(join(root, asset), join(folder, asset), { recursive: true });

  const { bin, exports, types, files, scripts, devDependencies, dependencies, ...common } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  const { esbuild, ...needed } = dependencies;
  const manifest = `${JSON.stringify({ ...common, ...fields, dependencies: needed }, null, 2)}\n`;
  writeFileSync(join(folder, 'package.json'), manifest);
  writeFileSync(join(dist, STAMP), hash.update(manifest).digest('hex'));
}
