import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

// Tests must not pick up a developer's servers, credentials or home folder. Where the native back end lives may stay.
for (const name of Object.keys(process.env)) {
  if (/^(FAULTLINE|AWS)_/.test(name) && name !== 'FAULTLINE_NATIVE_DIR')
    Reflect.deleteProperty(process.env, name);
}

const cache = mkdtempSync(join(tmpdir(), 'faultline-cache-'));
process.env.FAULTLINE_CACHE_DIR = cache;
afterAll(() => rmSync(cache, { recursive: true, force: true }));
