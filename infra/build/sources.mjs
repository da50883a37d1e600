import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');
export const buildStamp = join(root, 'dist/sources.sha256');

/** Changes whenever a file that goes into the build does. */
export function digestSources() {
  const hash = createHash('sha256').update(readFileSync(join(root, 'package.json')));
  for (const folder of ['apps', 'services', 'libs', 'proto', 'infra/build']) {
    for (const file of readdirSync(join(root, folder), { recursive: true }).sort()) {
      if (/(?<!\.test)\.(ts|json|mjs)$/.test(file))
        hash.update(file).update(readFileSync(join(root, folder, file)));
    }
  }
  return hash.digest('hex');
}
