import { spawnSync } from 'node:child_process';
import { beforeEach } from 'vitest';

/** Skips the tests of the current suite, saying why, where there is no JDK. */
export function needJdk(): void {
  const isMissing = spawnSync('javac', ['-version']).status !== 0;
  beforeEach(({ skip }) => skip(isMissing, 'there is no javac on PATH: install a JDK, 11 or later'));
}
