import { existsSync } from 'node:fs';
import { isWithin } from '@faultline/disk';
import type { Build } from '../tools/build-model';
import { sourceSetsOf } from './baseline';

/**
 * What javac needs to judge a file, given by its real path. Sources stand beside classes, since those may be missing or
 * old, and javac takes the newer. Undefined if the build does not compile the file.
 */
export function classPathOfFile(build: Build, path: string): string[] | undefined {
  const sets = sourceSetsOf(build);
  const own = sets.find(({ sourceRoots }) => sourceRoots.some((root) => isWithin(root, path)));
  if (!own) return undefined;
  const classes = [...own.outputs, ...own.classPath];
  const needed = sets.filter(({ outputs }) => outputs.some((output) => classes.includes(output)));
  const sources = [own, ...needed].flatMap(({ sourceRoots }) => sourceRoots);
  return [...new Set([...classes, ...sources])].filter((entry) => existsSync(entry));
}
