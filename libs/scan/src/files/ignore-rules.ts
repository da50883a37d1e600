import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { destinationOf } from '@faultline/disk';
import { codeOf, describeFileError, InputError } from '@faultline/errors';
import { detectUnicode, escapeOf, type Skipped } from '@faultline/java';
import ignore, { type Ignore } from 'ignore';

export const GIT_IGNORE_FILES = ['.git/info/exclude', '.gitignore'];
const MAX_IGNORE_BYTES = 16 * 2 ** 20;

export const slashed = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));
export const isInside = (relativePath: string): boolean => !/^\.\.(\/|$)|^\/|^[A-Za-z]:/.test(relativePath);

/** The top of the git work tree around a folder, found without starting git. */
export function repositoryRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryRootOf(dirname(folder));
}

/** What a scan of a path may read: the repository around it or, without one, what the path itself holds. */
export const boundaryOf = (path: string): string => destinationOf(repositoryRootOf(resolve(path)) ?? path);

export const matcherOf = (patterns: string | string[]): Ignore =>
  ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);

function skip(file: string, reason: string, skipped: Skipped[]): '' {
  const path = slashed(relative('.', file));
  if (!skipped.some((each) => each.path === path)) skipped.push({ path, reason });
  return '';
}

/** Empty where there is no such file, and where it may not be read, which `skipped` is then told. */
export function readPatterns(path: string, boundary: string, skipped: Skipped[]): string {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status || status.isDirectory()) return '';
    const reason =
      escapeOf(path, boundary) ??
      (!status.isFile()
        ? 'not a regular file'
        : status.size > MAX_IGNORE_BYTES
          ? 'too large for an ignore file'
          : undefined);
    if (reason) return skip(path, reason, skipped);
    const bytes = readFileSync(path);
    return new TextDecoder(detectUnicode(bytes)?.replace('32', '16') ?? 'utf-8').decode(bytes);
  } catch (cause) {
    if (codeOf(cause) === 'ENOTDIR') return '';
    if (codeOf(cause) === 'ELOOP') return skip(path, `unreadable: ${describeFileError(cause)}`, skipped);
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  }
}

/** The ignore files of every folder from the top of the work tree down, as git reads them. */
export class IgnoreRules {
  private readonly matchers = new Map<string, Ignore | undefined>();
  private readonly root: string;
  private readonly top: string;
  private readonly boundary: string;

  constructor(
    root: string,
    private readonly fileNames: string[],
    private readonly skipped: Skipped[],
  ) {
    this.root = resolve(root);
    const isBelowHere = isInside(slashed(relative(process.cwd(), this.root)));
    this.top = repositoryRootOf(this.root) ?? (isBelowHere ? process.cwd() : this.root);
    this.boundary = boundaryOf(this.root);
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
      const boundary = isInside(slashed(relative(this.root, folder))) ? this.boundary : boundaryOf(folder);
      const patterns = this.fileNames
        .map((name) => readPatterns(join(folder, name), boundary, this.skipped))
        .join('\n');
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
