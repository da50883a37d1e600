import { spawnSync } from 'node:child_process';
import { need } from './java-tools';

/** Skips the tests of the current suite, saying why, where there is no JDK. */
export function needJdk(): void {
  const isPresent = spawnSync('javac', ['-version']).status === 0;
  need(isPresent, 'there is no javac on PATH: install a JDK, 11 or later');
}
