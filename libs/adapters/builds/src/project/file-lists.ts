import {
  type Dirent,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '@faultline/disk';

export const GRADLE_SETTINGS = ['settings.gradle', 'settings.gradle.kts'];
export const GRADLE_FILES = ['build.gradle', 'build.gradle.kts', ...GRADLE_SETTINGS];
const BUILD_FILES = ['pom.xml', ...GRADLE_FILES];
const EDITORS_FILE = /~$|^\..*\.sw[a-p]$|^\.?#|^\.DS_Store$/;

export const holdsAny = (folder: string, names: string[]): boolean =>
  names.some((name) => existsSync(join(folder, name)));

/** Undefined for what is gone or cannot be read. */
export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Empty likewise. */
export function bytesOf(path: string): Buffer {
  try {
    return statusOf(path)?.isFile() ? readFileSync(path) : Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const digestOf = (value: unknown): string => sha256(Buffer.from(JSON.stringify(value)));

/** Sorted. Given a file, it is that file. */
export function filesUnder(
  top: string,
  enters: (folder: string, entry: Dirent) => boolean = () => true,
): string[] {
  if (statusOf(top)?.isFile()) return [top];
  const files: string[] = [];
  const followed = new Set<string>();
  const isNewTarget = (link: string): boolean => followed.size < followed.add(realpathSync(link)).size;
  function visit(folder: string): void {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? statusOf(path) : entry;
      if (kind?.isFile()) files.push(path);
      else if (kind?.isDirectory() && enters(folder, entry) && (kind === entry || isNewTarget(path)))
        visit(path);
    }
  }
  visit(top);
  return files.sort();
}

function isWrittenByHand(parent: string, { name }: Dirent): boolean {
  if (name === 'node_modules' || (name.startsWith('.') && name !== '.mvn')) return false;
  if (name !== 'target' && name !== 'build') return true;
  return !holdsAny(parent, [...BUILD_FILES, 'src']) || holdsAny(join(parent, name), BUILD_FILES);
}

/** Without what builds and editors write. */
export const inputsUnder = (top: string): string[] =>
  filesUnder(top, isWrittenByHand).filter((path) => !EDITORS_FILE.test(path.replace(/.*[\\/]/, '')));

/** The same for a whole project, where a link could lead to far more than that. */
export const projectFilesUnder = (root: string): string[] =>
  filesUnder(root, (parent, entry) => !entry.isSymbolicLink() && isWrittenByHand(parent, entry));
