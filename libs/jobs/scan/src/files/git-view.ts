import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { kindOf, messageOf } from '@faultline/errors';
import { indexEntries, type IndexEntry, Repository, workTreeOf } from '@faultline/git';
import type { Skipped } from '@faultline/java';
import { untrackedPaths } from './git-ignored';
import { isInside, pathBelow } from './ignore-rules';

export const UNMERGED = 'unmerged: resolve its conflict, and add it';
export const NOT_CHECKED_OUT = 'submodule: it is not checked out; run "git submodule update --init"';

type Answers = { ignored: Set<string>; index: Map<string, IndexEntry> } | { failure: string };

interface Folder {
  real: string;
  top?: string;
  /** From the top, with a slash at its end unless it is empty. */
  prefix: string;
}

export interface GitVerdict {
  /** Why git could not say. */
  failure?: string;
  isIgnored?: boolean;
  isUnmerged?: boolean;
  isAbsentSubmodule?: boolean;
}

/** What git says of the paths that a walk meets, each by the innermost repository around it. */
export class GitView {
  private readonly folders = new Map<string, Folder>();
  private readonly answers = new Map<string, Promise<Answers>>();

  constructor(private readonly skipped: Skipped[]) {}

  /** Undefined outside git. `root` is the real path of the folder that is walked. */
  async of(parent: string, name: string, isFolder: boolean, root: string): Promise<GitVerdict | undefined> {
    const { top, prefix } = this.folderAt(parent);
    if (!top) return undefined;
    const toRoot = pathBelow(top, root);
    const only = isInside(toRoot) ? toRoot.split('/')[0] : '';
    const key = `${top}\0${only}`;
    const asked = this.answers.get(key) ?? this.ask(top, only);
    this.answers.set(key, asked);
    const answers = await asked;
    if ('failure' in answers) return answers;
    const path = prefix + name;
    const entry = answers.index.get(path);
    return {
      isIgnored: answers.ignored.has(path) || (isFolder && answers.ignored.has(`${path}/`)),
      isUnmerged: entry?.isUnmerged,
      isAbsentSubmodule: entry?.isSubmodule && !entry.isSparse && !existsSync(join(top, path, '.git')),
    };
  }

  private folderAt(path: string): Folder {
    let folder = this.folders.get(path);
    if (!folder) {
      const real = realpathSync.native(path);
      const above = this.folders.get(dirname(real));
      const isPlain = above?.top && above.real === dirname(real) && !existsSync(`${real}/.git`);
      const top = isPlain ? above.top : workTreeOf(real);
      folder = { real, top, prefix: top && top !== real ? `${pathBelow(top, real)}/` : '' };
      this.folders.set(path, folder);
    }
    return folder;
  }

  private async ask(top: string, only: string): Promise<Answers> {
    try {
      const repository = await Repository.open(top);
      const [index, ignored] = await Promise.all([
        indexEntries(repository),
        untrackedPaths(repository, 'ignored', this.skipped, only),
      ]);
      return { index, ignored: new Set(ignored) };
    } catch (error) {
      if (kindOf(error) === 'internal') throw error;
      return { failure: messageOf(error) };
    }
  }
}
