import { relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { messageOf } from '@faultline/errors';
import {
  decodeWithinLimit,
  findJavaFiles,
  isGeneratedPath,
  isTestPath,
  readSourceFile,
  type Skipped,
} from '@faultline/java';
import { boundaryOf, GIT_IGNORE_FILES, IgnoreRules, isInside, matcherOf, slashed } from './ignore-rules';

export const STDIN_PATH = '<stdin>';

export interface Target {
  /** As it is shown, and where it is read from unless `source` is given. */
  path: string;
  source?: string;
  /** Rank these lines only. */
  lines?: number[];
  skipIfGenerated: boolean;
}

export interface SelectionOptions {
  exclude: string[];
  includeTests: boolean;
  includeGenerated: boolean;
}

export interface Selection {
  targets: Target[];
  skipped: Skipped[];
  warnings: { path: string; message: string }[];
  /** `ignored` counts a folder as one. */
  leftOut: { tests: number; generated: number; ignored: number };
}

/** Decides which files a scan reads, and counts the others. A file that is named itself yields only to --exclude. */
export class Selector {
  readonly selection: Selection = {
    targets: [],
    skipped: [],
    warnings: [],
    leftOut: { tests: 0, generated: 0, ignored: 0 },
  };
  private readonly rules = new Map<string, IgnoreRules>();
  private readonly excluded;

  constructor(
    private readonly options: SelectionOptions,
    private readonly ignoreFiles: string[],
  ) {
    this.excluded = matcherOf(options.exclude.map((pattern) => pattern.replace(/^\.\//, '/')));
  }

  leavesOut(path: string, isFolder: boolean, root: string): boolean {
    const reason = this.reasonToLeaveOut(path, isFolder, root);
    if (reason) this.selection.leftOut[reason]++;
    return reason !== undefined;
  }

  add(target: Omit<Target, 'skipIfGenerated'>, isNamed: boolean): void {
    this.selection.targets.push({
      ...target,
      path: slashed(target.path),
      skipIfGenerated: !isNamed && !this.options.includeGenerated,
    });
  }

  private reasonToLeaveOut(
    path: string,
    isFolder: boolean,
    root: string,
  ): keyof Selection['leftOut'] | undefined {
    const [belowRoot, belowHere] = [root, '.'].map((base) => slashed(relative(base, path)));
    const isExcluded = (name: string): boolean =>
      name !== '' && isInside(name) && this.excluded.ignores(name + (isFolder ? '/' : ''));
    if ([belowRoot || slashed(path).replace(/.*\//, ''), belowHere].some(isExcluded)) return 'ignored';
    if (belowRoot === '') return undefined;
    if (!this.rules.has(root))
      this.rules.set(root, new IgnoreRules(root, this.ignoreFiles, this.selection.skipped));
    if (this.rules.get(root)?.ignores(path, isFolder)) return 'ignored';
    if (isFolder) return undefined;
    const isMainCode =
      slashed(resolve(root)).concat('/').includes('/src/main/') && !belowRoot.includes('src/');
    if (!this.options.includeTests && !isMainCode && isTestPath(belowRoot)) return 'tests';
    return !this.options.includeGenerated && isGeneratedPath(belowRoot) ? 'generated' : undefined;
  }
}

/** "-" is standard input. */
export async function findTargets(paths: string[], options: SelectionOptions): Promise<Selection> {
  const selector = new Selector(options, [...GIT_IGNORE_FILES, '.faultlineignore']);
  const { skipped } = selector.selection;
  const found = await findJavaFiles(
    paths.filter((path) => path !== '-'),
    (...args) => selector.leavesOut(...args),
    boundaryOf,
  );
  for (const each of found.skipped) skipped.push(each);
  for (const { path, root } of found.files)
    if (path !== root || !selector.leavesOut(path, false, root)) selector.add({ path }, path === root);
  if (paths.includes('-')) {
    const bytes = await buffer(process.stdin);
    await decodeWithinLimit(bytes.length, async () => bytes).then(
      (source) => selector.add({ path: STDIN_PATH, source }, true),
      (error: unknown) => skipped.push({ path: STDIN_PATH, reason: messageOf(error) }),
    );
  }
  return selector.selection;
}

export async function sourceOf({ source, path }: Target): Promise<string> {
  return source ?? readSourceFile(path);
}
