import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';

const WINDOWS_ENDINGS = ['.exe', '.cmd', '.bat', ''];

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that a shell would run, given a name or a path. On Windows, `mvn` is `mvn.cmd`. */
export function findProgram(program: string, cwd = '.', env = process.env): string | undefined {
  const folders = (env.PATH ?? env.Path ?? '').split(delimiter).filter(Boolean);
  const stems = basename(program) === program ? folders.map((folder) => join(folder, program)) : [program];
  const endings = process.platform === 'win32' ? WINDOWS_ENDINGS : [''];
  return stems.flatMap((stem) => endings.map((ending) => resolve(cwd, stem + ending))).find(isProgram);
}

/** Windows runs a batch file only through cmd.exe. Inside quotes, that still expands %NAME%. */
export function batchCommandOf(program: string, args: string[]): string {
  const quoted = (word: string): string =>
    `"${word
      .replace(/(\\*)("|%|$)/g, '$1$1$2')
      .replaceAll('"', '""')
      .replaceAll('%', '"^%"')}"`;
  return [program, ...args].map(quoted).join(' ');
}
