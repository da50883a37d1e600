import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { messageOf } from '@faultline/errors';
import { workTreeOf } from '@faultline/git';
import {
  decodeWithinLimit,
  findJavaFiles,
  isGeneratedPath,
  isJavaPath,
  isTestPath,
  readSourceFile,
  type Skipped,
} from '@faultline/java';
import { type GitVerdict, GitView, NOT_CHECKED_OUT, UNMERGED } from './git-view';
import {
  boundaryOf,
  GIT_IGNORE_FILES,
  holds,
  IgnoreRules,
  isInside,
  matcherOf,
  pathBelow,
  realPathOf,
  slashed,
} from './ignore-rules';
import type { UnsavedTexts } from './unsaved-texts';

export const STDIN_PATH = '<stdin>';
const OWN_IGNORE_FILE = '.faultlineignore';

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
  /** What a gate cannot vouch for, besides what was skipped. */
  unchecked: Skipped[];
  warnings: { path: string; message: string }[];
  /** `ignored` counts a folder as one. */
  leftOut: { tests: number; generated: number; ignored: number };
}

interface RootRules {
  absolute: string;
  /** In a repository, the real path: the rules above a link's target apply. */
  base: string;
  own: IgnoreRules;
  /** With git's files too, for where git cannot answer. */
  withoutGit: IgnoreRules;
}

/** Decides which files a scan reads, and counts the others. A file that is named itself yields only to --exclude. */
export class Selector {
  readonly selection: Selection = {
    targets: [],
    skipped: [],
    unchecked: [],
    warnings: [],
    leftOut: { tests: 0, generated: 0, ignored: 0 },
  };
  private readonly rules = new Map<string, RootRules>();
  private readonly git = new GitView(this.selection.skipped);
  private readonly excluded;

  constructor(
    private readonly options: SelectionOptions,
    /** Git has applied its own ignore rules to changes already. */
    private readonly source: 'walk' | 'changes',
    readonly unsaved: UnsavedTexts,
  ) {
    this.excluded = matcherOf(options.exclude.map((pattern) => pattern.replace(/^\.\//, '/')));
  }

  async leavesOut(path: string, isFolder: boolean, root: string): Promise<boolean> {
    const reason = await this.reasonToLeaveOut(path, isFolder, root);
    if (reason) this.selection.leftOut[reason]++;
    return reason !== undefined;
  }

  add(target: Omit<Target, 'skipIfGenerated'>, isNamed: boolean): void {
    this.selection.targets.push({
      ...target,
      path: slashed(target.path),
      source: target.source ?? this.unsaved.of(target.path),
      skipIfGenerated: !isNamed && !this.options.includeGenerated,
    });
  }

  leaveUnchecked(path: string, reason: string): void {
    this.selection.unchecked.push({ path: slashed(path), reason });
  }

  /** For a folder that was named, and gave no file. */
  async noteEmpty(root: string): Promise<void> {
    const real = realPathOf(root);
    const verdict =
      workTreeOf(real) === real ? undefined : await this.git.of(dirname(real), basename(real), true, real);
    if (verdict?.isAbsentSubmodule)
      this.selection.skipped.push({ path: slashed(root), reason: NOT_CHECKED_OUT });
    else this.leaveUnchecked(root, 'it holds no Java file, or only ones that are left out');
  }

  private rulesFor(root: string): RootRules {
    let rules = this.rules.get(root);
    if (!rules) {
      const [absolute, real, { skipped }] = [resolve(root), realPathOf(root), this.selection];
      const base = workTreeOf(real) ? real : absolute;
      const own = new IgnoreRules(base, [OWN_IGNORE_FILE], skipped);
      const withoutGit = new IgnoreRules(base, [...GIT_IGNORE_FILES, OWN_IGNORE_FILE], skipped);
      rules = { absolute, base, own, withoutGit };
      this.rules.set(root, rules);
    }
    return rules;
  }

  private isExcluded(path: string, belowRoot: string, isFolder: boolean): boolean {
    return (
      this.options.exclude.length > 0 &&
      [belowRoot || basename(path), slashed(relative('.', path))].some(
        (name) => name !== '' && isInside(name) && this.excluded.ignores(name + (isFolder ? '/' : '')),
      )
    );
  }

  /** Git knows nothing of a file that exists only as unsaved text, so the ignore files decide. */
  private async gitVerdictOn(
    place: string,
    isFolder: boolean,
    base: string,
  ): Promise<GitVerdict | undefined> {
    if (this.unsaved.of(place) !== undefined && !existsSync(place)) return undefined;
    return this.git.of(dirname(place), basename(place), isFolder, base);
  }

  private async reasonToLeaveOut(
    path: string,
    isFolder: boolean,
    root: string,
  ): Promise<keyof Selection['leftOut'] | undefined> {
    const { absolute, base, own, withoutGit } = this.rulesFor(root);
    const full = resolve(path);
    const belowRoot = pathBelow(absolute, full);
    if (this.isExcluded(path, belowRoot, isFolder)) return 'ignored';
    if (belowRoot === '') return undefined;
    const place = base === absolute ? full : join(base, belowRoot);
    const git = this.source === 'walk' ? await this.gitVerdictOn(place, isFolder, base) : {};
    const rules = !git || git.failure ? withoutGit : own;
    if ((await rules.ignores(place, isFolder)) ?? git?.isIgnored) {
      if (git?.failure && !(await own.ignores(place, isFolder)))
        this.leaveUnchecked(path, `it is ignored, and git cannot say whether it is tracked: ${git.failure}`);
      return 'ignored';
    }
    if (git?.isAbsentSubmodule) this.selection.skipped.push({ path: slashed(path), reason: NOT_CHECKED_OUT });
    if (isFolder) return undefined;
    const isMainCode = slashed(absolute).concat('/').includes('/src/main/') && !belowRoot.includes('src/');
    if (!this.options.includeTests && !isMainCode && isTestPath(belowRoot)) return 'tests';
    if (!this.options.includeGenerated && !isMainCode && isGeneratedPath(belowRoot)) return 'generated';
    if (git?.isUnmerged) this.leaveUnchecked(path, UNMERGED);
    return undefined;
  }
}

/** The Java files in and under `roots` that exist only as unsaved text. */
async function findNewFiles(roots: string[], selector: Selector): Promise<{ path: string; root: string }[]> {
  const files = [];
  for (const real of selector.unsaved.realPaths.filter((path) => !existsSync(path))) {
    const named = roots.find((root) => realPathOf(root) === real);
    const root = named ?? roots.find((each) => isJavaPath(real) && holds(realPathOf(each), real));
    if (root === undefined) continue;
    const path = named ?? join(root, pathBelow(realPathOf(root), real));
    if (named || !(await selector.leavesOut(path, false, root))) files.push({ path, root });
  }
  return files;
}

/** "-" is standard input. */
export async function findTargets(
  paths: string[],
  options: SelectionOptions,
  unsaved: UnsavedTexts,
): Promise<Selection> {
  const selector = new Selector(options, 'walk', unsaved);
  const { skipped } = selector.selection;
  const roots = paths.filter((path) => path !== '-');
  const found = await findJavaFiles(
    roots.filter((path) => unsaved.of(path) === undefined || existsSync(path)),
    (...args) => selector.leavesOut(...args),
    boundaryOf,
  );
  found.files.push(...(await findNewFiles(roots, selector)));
  for (const each of found.skipped) skipped.push(each);
  for (const { path, root } of found.files)
    if (path !== root || !(await selector.leavesOut(path, false, root)))
      selector.add({ path }, path === root);
  const fruitful = new Set(found.files.map(({ root }) => root));
  for (const root of roots.filter((path) => !fruitful.has(path))) {
    // Its files may have been found under another of the paths.
    const real = realPathOf(root);
    if (![...found.files, ...skipped].some(({ path }) => holds(real, realPathOf(path))))
      await selector.noteEmpty(root);
  }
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
