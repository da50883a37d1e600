import { existsSync, readdirSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve, sep } from 'node:path';
import { lex } from '@faultline/java';

/** The folder that the file's package starts from. Undefined if its folders do not spell its package. */
export function sourceRootOf(path: string, source: string): string | undefined {
  const words = lex(source).map(({ text }) => text);
  const at = words.indexOf('package');
  const names = at < 0 ? [] : words.slice(at + 1, words.indexOf(';', at)).filter((word) => word !== '.');
  let folder = dirname(resolve(path));
  for (const name of names.reverse()) {
    if (basename(folder) !== name) return undefined;
    folder = dirname(folder);
  }
  return folder;
}

/** Where a file's neighbours are. In Maven's layout, tests see the main sources too. */
export function sourceFoldersOf(path: string, source: string): string[] {
  const root = sourceRootOf(path, source);
  if (root === undefined) return [];
  return root.endsWith(sep + join('src', 'test', 'java')) ? [root, join(root, '../../main/java')] : [root];
}

/** The javac command expands `lib/*` itself, but its API does not. */
export function classPathEntriesOf(classPath: string, warn?: (message: string) => void): string[] {
  return classPath
    .split(delimiter)
    .filter(Boolean)
    .flatMap((entry) => {
      const isWildcard = basename(entry) === '*';
      const path = resolve(isWildcard ? dirname(entry) : entry);
      if (!existsSync(isWildcard ? path + sep : path)) {
        warn?.(`the class path names ${entry}, which does not exist`);
        return [];
      }
      if (!isWildcard) return [path];
      const jars = readdirSync(path).filter((name) => /\.jar$/i.test(name));
      return jars.sort().map((name) => join(path, name));
    });
}
