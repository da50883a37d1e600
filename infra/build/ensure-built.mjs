// From a clone or a git URL, Faultline comes as source, and bundles itself on first use, in under a second.
// A `prepare`, `prepack` or `build` script would do instead, but npm cannot install a package that has one, or
// `workspaces`, globally from a git URL. So the compiled tarball has a script of its own: `npm run package`.
// This file uses nothing but Node, because in a fresh clone it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');
export const STAMP = 'sources.sha256';

const SOURCE = /(?<!\.test|\.test-support|project|tsconfig\.\w+)\.(ts|json|mjs|wasm|java|gradle)$/;
/** The package leaves these out, and its digest must equal that of the checkout that packed it. */
const NOT_SHIPPED = /^libs\/(util\/testing|[^/]+\/[^/]+\/(fixtures|assembly))$/;

/** Changes whenever a file that goes into the build does. It runs at every start, so it asks the disk little. */
function digestSources() {
  const hash = createHash('sha256').update(readFileSync(join(root, 'package.json')));
  const add = (folder) => {
    const entries = readdirSync(`${root}/${folder}`, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = `${folder}/${entry.name}`;
      if (entry.isDirectory() && !NOT_SHIPPED.test(path)) add(path);
      else if (SOURCE.test(entry.name)) hash.update(path).update(readFileSync(`${root}/${path}`));
    }
  };
  for (const folder of ['apps', 'services', 'libs', 'proto', 'infra/build']) add(folder);
  return hash.digest('hex');
}

/** Only a checkout has the lock file. Whoever installed the package has installed what it needs. */
export function installIfCheckout() {
  if (!existsSync(join(root, 'package-lock.json'))) return;
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  if (
    Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
      existsSync(join(root, 'node_modules', name)),
    )
  )
    return;
  // `npm ci` would empty the folder that a link leads to, which other checkouts may share.
  if (lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return;
  console.error('Installing dependencies (once)…');
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  // Standard output belongs to the command that the user asked for.
  if (
    spawnSync('npm', args, { cwd: root, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' })
      .status === 0
  )
    return;
  console.error(`faultline: "npm ci" failed in ${root}`);
  process.exit(3);
}

function isWritable(folder) {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where the package belongs to another user: a folder in the cache that looks like it, and finds the same modules. */
function standIn(digest) {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = join(
    cache,
    'faultline/builds',
    createHash('sha256')
      .update(root + digest)
      .digest('hex')
      .slice(0, 16),
    'package',
  );
  mkdirSync(folder, { recursive: true });
  const own = ['package.json', 'node_modules', 'models', 'proto', 'examples'].map((name) => [
    join(root, name),
    join(folder, name),
  ]);
  for (const [target, link] of [...own, [dirname(root), join(folder, '../node_modules')]]) {
    try {
      symlinkSync(target, link);
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
  }
  return folder;
}

/** Returns the folder of a build of the current sources. */
export async function ensureBuilt() {
  installIfCheckout();
  const digest = digestSources();
  const isCurrent = (dist) =>
    existsSync(join(dist, STAMP)) && readFileSync(join(dist, STAMP), 'utf8') === digest;
  const dist = join(isCurrent(join(root, 'dist')) || isWritable(root) ? root : standIn(digest), 'dist');
  if (!isCurrent(dist)) await (await import('./bundle.mjs')).bundle(root, dist, { [STAMP]: digest });
  return dist;
}
