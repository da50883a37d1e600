import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QUICK_JVM } from '@faultline/testing';
import { afterAll } from 'vitest';

// Tests must not pick up a developer's servers, credentials or home folder. Where the native back end lives may stay.
for (const name of Object.keys(process.env)) {
  if (/^(FAULTLINE|AWS)_/.test(name) && name !== 'FAULTLINE_NATIVE_DIR')
    Reflect.deleteProperty(process.env, name);
}

for (const name of ['MAVEN_OPTS', 'GRADLE_OPTS']) process.env[name] ??= QUICK_JVM;

const cache = mkdtempSync(join(tmpdir(), 'faultline-cache-'));
process.env.FAULTLINE_CACHE_DIR = cache;
afterAll(() => rmSync(cache, { recursive: true, force: true }));
