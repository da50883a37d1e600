import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeEach } from 'vitest';

/** Skips the tests of the current suite, saying why, where there is no Maven or no JDK. */
export function needMaven(): void {
  const hasMaven = (process.env.PATH ?? '')
    .split(delimiter)
    .some((folder) => existsSync(join(folder, 'mvn')));
  const isMissing = !hasMaven || spawnSync('javac', ['-version']).status !== 0;
  beforeEach(({ skip }) => skip(isMissing, 'there is no mvn or no javac on PATH: install Maven and a JDK'));
}
