import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { codeOf, describeFileError, InputError } from '@faultline/errors';
import { detectUnicode } from '@faultline/java';
import ignore, { type Ignore } from 'ignore';

export const slashed = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));
export const isInside = (relativePath: string): boolean => !/^\.\.(\/|$)|^\/|^[A-Za-z]:/.test(relativePath);

/** The top of the git work tree around a folder, found without starting git. */
export function repositoryRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryRootOf(dirname(folder));
}

export const matcherOf = (patterns: string | string[]): Ignore =>
  ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);

/** Empty where there is no such file. */
export function readPatterns(path: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(detectUnicode(bytes)?.replace('32', '16') ?? 'utf-8').decode(bytes);
  } catch (cause) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(String(codeOf(cause)))) return '';
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  }
}

/** The ignore files of every folder from the top of the work tree down, as git reads them. */
export class IgnoreRules {
  private readonly matchers = new Map<string, Ignore | undefined>();
  private readonly root: string;
  private readonly top: string;

  constructor(
    root: string,
    private readonly fileNames: string[],
  ) {
    this.root = resolve(root);
    const isBelowHere = isInside(slashed(relative(process.cwd(), this.root)));
    this.top = repositoryRootOf(this.root) ?? (isBelowHere ? process.cwd() : this.root);
  }

  /** The nearest folder with a rule for the path decides. */
  ignores(path: string, isFolder: boolean): boolean {
    const absolute = resolve(path);
    for (let folder = dirname(absolute); ; folder = dirname(folder)) {
      const verdict = this.matcherIn(folder)?.test(
        slashed(relative(folder, absolute)) + (isFolder ? '/' : ''),
      );
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (folder === this.top || folder === dirname(folder)) return false;
    }
  }

  private matcherIn(folder: string): Ignore | undefined {
    if (!this.matchers.has(folder)) {
      const patterns = this.fileNames.map((name) => readPatterns(join(folder, name))).join('\n');
      const matcher = patterns.trim() ? matcherOf(patterns) : undefined;
      // A folder that was asked for by name is scanned even if it is ignored.
      const toRoot = slashed(relative(folder, this.root));
      this.matchers.set(
        folder,
        toRoot && isInside(toRoot) && matcher?.ignores(`${toRoot}/`) ? undefined : matcher,
      );
    }
    return this.matchers.get(folder);
  }
}
