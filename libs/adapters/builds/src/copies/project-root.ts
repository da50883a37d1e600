import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { workTreeOf } from '@faultline/git';
import { sourceRootOf } from '../javac/class-path';

const BUILD_FILES = [
  ...['pom.xml', 'build.xml', 'Makefile', 'MODULE.bazel', 'WORKSPACE'],
  ...['build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts'],
];

/** The home folder and those above it hold far more than a project. */
const couldBeProject = (folder: string): boolean => !isWithin(folder, destinationOf(homedir()));

function outermostBuildOf(folder: string): string | undefined {
  if (!couldBeProject(folder) || dirname(folder) === folder) return undefined;
  const hasBuild = BUILD_FILES.some((name) => existsSync(join(folder, name)));
  return outermostBuildOf(dirname(folder)) ?? (hasBuild ? folder : undefined);
}

/** The folder to copy: the file's repository, or else its outermost build; or the current folder, if that is above them. */
export function projectRootOf(path: string, source: string, given?: string, cwd = process.cwd()): string {
  if (given !== undefined) {
    if (existsSync(given) && statSync(given).isDirectory()) return resolve(given);
    throw new InputError(`--root ${given}: no such folder`);
  }
  // A file that is reached through a link belongs to the project that holds the link.
  const typed = resolve(cwd, path);
  const file = isWithin(cwd, typed) ? typed : destinationOf(typed);
  const workTree = workTreeOf(dirname(file));
  if (workTree !== undefined && couldBeProject(workTree) && isWithin(workTree, cwd)) return workTree;
  const own = [workTree, outermostBuildOf(dirname(file)), sourceRootOf(file, source)].find(
    (folder) => folder !== undefined && couldBeProject(folder),
  );
  const root = own ?? dirname(file);
  return isWithin(cwd, root) && couldBeProject(cwd) ? cwd : root;
}
