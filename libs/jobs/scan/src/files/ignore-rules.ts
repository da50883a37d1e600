import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { destinationOf } from '@faultline/disk';
import { codeOf, describeFileError, InputError } from '@faultline/errors';
import { workTreeOf } from '@faultline/git';
import { decodeSource, detectUnicode, escapeOf, splitLines, type Skipped } from '@faultline/java';
import ignore, { type Ignore } from 'ignore';

export const GIT_IGNORE_FILES = ['.git/info/exclude', '.gitignore'];
const MAX_IGNORE_BYTES = 16 * 2 ** 20;
const CODE_PAGES = [
  ...['utf-8', 'cp1252', 'cp1250', 'cp1251', 'cp1253', 'cp1254', 'cp1257', 'cp850', 'cp866', 'macintosh'],
  ...['shift_jis', 'euc-jp', 'gb18030', 'big5', 'euc-kr'],
];

export const slashed = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));
export const isInside = (relativePath: string): boolean => !/^\.\.(\/|$)|^\/|^[A-Za-z]:/.test(relativePath);

/** `relative`, with forward slashes, and quick for the plain case that a walk meets for every file. */
export function pathBelow(folder: string, path: string): string {
  if (folder === path) return '';
  return slashed(path.startsWith(folder + sep) ? path.slice(folder.length + 1) : relative(folder, path));
}

export const holds = (folder: string, path: string): boolean => isInside(pathBelow(folder, path));

/** A staged file, or one that a sparse checkout leaves out, may be gone from the disk with its folder. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realPathOf(dirname(path)), basename(path));
}

/** What a scan of a path may read: the repository around it or, without one, what the path itself holds. */
export const boundaryOf = (path: string): string => destinationOf(workTreeOf(resolve(path)) ?? path);

export const matcherOf = (patterns: string | string[]): Ignore =>
  ignore({ ignorecase: false, allowRelativePaths: true }).add(
    typeof patterns === 'string' ? splitLines(patterns) : patterns,
  );

/** A few names are too little to tell code pages by, so a line stands for each reading. The wrong ones match no file. */
export async function decodePatterns(bytes: Buffer): Promise<string> {
  if (detectUnicode(bytes) || isUtf8(bytes)) return decodeSource(bytes);
  const { default: iconv } = await import('iconv-lite');
  const readingsOf = (line: string): string[] =>
    /^[^#]*\P{ASCII}/u.test(line)
      ? [...new Set(CODE_PAGES.map((name) => iconv.decode(Buffer.from(line, 'latin1'), name)))]
      : [line];
  return splitLines(bytes.toString('latin1')).flatMap(readingsOf).join('\n');
}

function skip(file: string, reason: string, skipped: Skipped[]): '' {
  const path = slashed(relative('.', file));
  if (!skipped.some((each) => each.path === path)) skipped.push({ path, reason });
  return '';
}

/** Empty where there is no such file, and where it may not be read, which `skipped` is then told. */
export async function readPatterns(
  path: string,
  boundary: string,
  skipped: Skipped[],
  decode = decodePatterns,
): Promise<string> {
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
    return await decode(readFileSync(path));
  } catch (cause) {
    if (cause instanceof InputError) return skip(path, cause.message, skipped);
    if (codeOf(cause) === 'ENOTDIR') return '';
    if (codeOf(cause) === 'ELOOP') return skip(path, `unreadable: ${describeFileError(cause)}`, skipped);
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  }
}

interface FolderRules {
  folder: string;
  matcher: Ignore;
}

/** The ignore files of every folder from the top of the work tree down, as git reads them. */
export class IgnoreRules {
  private readonly matchers = new Map<string, FolderRules[]>();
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
    this.top = workTreeOf(this.root) ?? (isBelowHere ? process.cwd() : this.root);
    this.boundary = boundaryOf(this.root);
  }

  /** The nearest folder with a rule for the absolute path decides. Undefined if none has one. */
  async ignores(path: string, isFolder: boolean): Promise<boolean | undefined> {
    for (const { folder, matcher } of await this.matchersFor(dirname(path))) {
      const verdict = matcher.test(pathBelow(folder, path) + (isFolder ? '/' : ''));
      if (verdict.ignored || verdict.unignored) return verdict.ignored;
    }
    return undefined;
  }

  /** Nearest first. */
  async matchersFor(folder: string): Promise<FolderRules[]> {
    const known = this.matchers.get(folder);
    if (known) return known;
    const above =
      folder === this.top || folder === dirname(folder) ? [] : await this.matchersFor(dirname(folder));
    const matcher = await this.matcherIn(folder);
    const all = matcher ? [{ folder, matcher }, ...above] : above;
    this.matchers.set(folder, all);
    return all;
  }

  private async matcherIn(folder: string): Promise<Ignore | undefined> {
    const boundary = holds(this.root, folder) ? this.boundary : boundaryOf(folder);
    let patterns = '';
    for (const name of this.fileNames)
      patterns += `${await readPatterns(join(folder, name), boundary, this.skipped)}\n`;
    if (!patterns.trim()) return undefined;
    const [matcher, toRoot] = [matcherOf(patterns), pathBelow(folder, this.root)];
    // A folder that was asked for by name is scanned even if it is ignored.
    return toRoot && isInside(toRoot) && matcher.ignores(`${toRoot}/`) ? undefined : matcher;
  }
}
