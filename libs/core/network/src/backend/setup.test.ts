import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { temporaryFolder } from '@faultline/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { packageFolderIn } from './native-location';
import { downloadLibrary } from './setup';

afterEach(() => void vi.unstubAllEnvs());

/** With a script in place of npm. */
function download(script: string) {
  const folder = temporaryFolder();
  mkdirSync(packageFolderIn(folder), { recursive: true });
  writeFileSync(join(folder, 'npm'), `#!/bin/sh\ncd "${packageFolderIn(folder)}"\n${script}\n`);
  chmodSync(join(folder, 'npm'), 0o755);
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  return downloadLibrary(folder, 600);
}

it.each([
  ['downloads', 'for i in $(seq 15); do echo more >> library; sleep 0.1; done'],
  ['compiles', 'echo "* Building TensorFlow Node.js bindings"; sleep 1.5'],
])('waits for an installer that %s in silence', (_, script) =>
  expect(download(script)).resolves.toBeUndefined(),
);

it('ends a download that has stopped', () =>
  expect(download('echo some > library; sleep 60')).rejects.toThrow('npm stalled'));
