import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, kindOf, messageOf } from '@faultline/errors';
import {
  BlobReader,
  type Change,
  diffLines,
  indexEntries,
  type IndexEntry,
  Repository,
  workTreeOf,
} from '@faultline/git';
import {
  decodeWithinLimit,
  escapeOf,
  isJavaPath,
  MAX_SOURCE_BYTES,
  readSourceFile,
  splitLines,
} from '@faultline/java';
import { additionOf, baseOf, changesIn, type Comparison, isCheckedOut, submodulesOf } from './changes';
import { NOT_CHECKED_OUT, UNMERGED } from './git-view';
import { boundaryOf, holds, pathBelow, realPathOf, slashed } from './ignore-rules';
import { type Selection, type SelectionOptions, Selector } from './targets';
import type { UnsavedTexts } from './unsaved-texts';

type Index = Map<string, IndexEntry>;

interface Root {
  /** As it was given. */
  named: string;
  real: string;
}

/** Undefined means all of them. */
function changedLines(before: string, after: string): number[] | undefined {
  const linesOf = (text: string): string[] => splitLines(text).map((line) => line.trimEnd());
  return diffLines(linesOf(before), linesOf(after))?.flatMap(({ added }) => added.map((index) => index + 1));
}

/** Undefined too for a link that leads nowhere, which whoever reads it reports. */
function escapeIfThere(path: string, boundary: string): string | undefined {
  return existsSync(path) ? escapeOf(path, boundary) : undefined;
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** Gathers the changed lines under some paths of one repository, and of its submodules. */
class ChangeCollector {
  constructor(
    private readonly roots: Root[],
    private readonly selector: Selector,
  ) {}

  async collect(comparison: Comparison, index: Index): Promise<void> {
    const { repository, to } = comparison;
    const changes = await changesIn(comparison, this.selector.selection.skipped);
    changes.push(...this.unsavedChanges(repository.folder, index, changes));
    const unknown = this.unknownRoots(repository.folder, index, changes);
    for (const { named, real } of unknown) {
      // A file that is named itself is read even if git ignores it.
      if (to === 'disk' && existsSync(real) && !isFolder(real))
        changes.push(additionOf(pathBelow(repository.folder, real)));
      else if (!existsSync(real)) throw new InputError(`${named}: no such file or folder`);
      else this.selector.leaveUnchecked(named, 'git tracks nothing there');
    }
    const blobs = new BlobReader(repository, MAX_SOURCE_BYTES);
    try {
      for (const change of changes) await this.addChange(change, comparison, index.get(change.path), blobs);
    } finally {
      blobs.close();
    }
    await this.addSubmodules(comparison, index);
  }

  /** Of files that git sees no change in, since their text is not saved. */
  private unsavedChanges(top: string, index: Index, changes: Change[]): Change[] {
    return this.selector.unsaved.realPaths.flatMap((real) => {
      const path = pathBelow(top, real);
      if (workTreeOf(real) !== top || changes.some((change) => change.path === path)) return [];
      const entry = index.get(path);
      if (entry) return [{ ...additionOf(path), status: 'M', oldBlob: entry.id }];
      return existsSync(real) ? [] : [additionOf(path)];
    });
  }

  private unknownRoots(top: string, index: Index, changes: Change[]): Root[] {
    const known = [...index.keys(), ...changes.map(({ path }) => path.replace(/\/$/, ''))];
    return this.roots.filter(({ real }) => {
      if (real === top || !holds(top, real)) return false;
      const below = pathBelow(top, real);
      const meets = (path: string): boolean =>
        path === below || path.startsWith(`${below}/`) || below.startsWith(`${path}/`);
      return !index.has(below) && !known.some(meets);
    });
  }

  /** How a path is shown, unless it was not asked for or is left out. */
  private async placeOf(
    real: string,
    asFolder: boolean,
  ): Promise<{ path: string; isNamed: boolean } | undefined> {
    const root =
      this.roots.find((each) => each.real === real) ?? this.roots.find((each) => holds(each.real, real));
    if (!root) return undefined;
    const path = join(root.named, pathBelow(root.real, real));
    if (await this.selector.leavesOut(path, asFolder, root.named)) return undefined;
    return { path, isNamed: root.real === real };
  }

  private async addChange(
    change: Change,
    { repository, to }: Comparison,
    entry: IndexEntry | undefined,
    blobs: BlobReader,
  ): Promise<void> {
    const real = resolve(repository.folder, change.path);
    const isNested = change.path.endsWith('/');
    const isJava =
      !isNested && (isJavaPath(real) || this.roots.some((root) => root.real === real && !isFolder(real)));
    if (!isJava && !isFolder(real)) return;
    const isStored = to !== 'disk' || (entry?.isSparse === true && !existsSync(real));
    let reason = isStored ? undefined : escapeIfThere(real, repository.folder);
    if (isNested) reason = 'nested repository: name it to rank its own changes';
    else if (change.status === 'U') reason = UNMERGED;
    else if (isStored && !change.isRegularFile) reason = 'symbolic link: the index holds no code for it';
    const place = isJava || reason ? await this.placeOf(real, !isJava) : undefined;
    if (!place) return;
    const { skipped, warnings } = this.selector.selection;
    const path = slashed(place.path);
    if (reason) return void skipped.push({ path, reason });
    if (to === 'disk' && entry?.isUnmerged) this.selector.leaveUnchecked(path, UNMERGED);
    const textOf = async (id: string): Promise<string> => {
      const { size, bytes } = await blobs.read(id);
      return decodeWithinLimit(size, async () => bytes);
    };
    try {
      const held = this.selector.unsaved.of(real) ?? (isStored ? await textOf(change.newBlob) : undefined);
      const source = held ?? (await readSourceFile(real));
      const before = /^0+$/.test(change.oldBlob)
        ? undefined
        : await textOf(change.oldBlob).catch((error: unknown) => {
            const message = `all its lines count as changed, since its old version cannot be read: ${messageOf(error)}`;
            warnings.push({ path, message });
          });
      const lines = before === undefined ? undefined : changedLines(before, source);
      if (lines?.length !== 0) this.selector.add({ path, lines, source: held }, place.isNamed);
    } catch (error) {
      skipped.push({ path, reason: messageOf(error) });
    }
  }

  private async addSubmodules({ repository, base, to }: Comparison, index: Index): Promise<void> {
    const isCommit = to !== 'disk' && to !== 'index';
    const now = isCommit
      ? await submodulesOf(repository, to)
      : new Map([...index].flatMap(([path, { id, isSubmodule }]) => (isSubmodule ? [[path, id]] : [])));
    if (now.size === 0) return;
    const before = await submodulesOf(repository, base);
    for (const [below, id] of now) {
      const [real, old] = [join(repository.folder, below), before.get(below)];
      const inner = this.roots.find((root) => holds(real, root.real));
      const isUnmerged = !isCommit && index.get(below)?.isUnmerged;
      if (old === id && !isUnmerged && !inner && (to !== 'disk' || !isCheckedOut(real))) continue;
      const path = inner?.named ?? (await this.placeOf(real, true))?.path;
      if (path === undefined) continue;
      let reason = isCheckedOut(real) ? escapeOf(real, repository.folder) : NOT_CHECKED_OUT;
      if (isUnmerged) reason = UNMERGED;
      // With no new commit staged for it, a submodule that was named has its own staged lines ranked.
      const side = to === 'disk' || (old === id && to === 'index') ? to : id;
      reason ??= await this.addSubmodule(real, old, side);
      if (reason) this.selector.selection.skipped.push({ path: slashed(path), reason });
    }
  }

  /** Why not, if it cannot be compared. */
  private async addSubmodule(
    folder: string,
    old: string | undefined,
    to: string,
  ): Promise<string | undefined> {
    try {
      const repository = await Repository.open(folder);
      if (old && !(await repository.commitOf(old))) return `submodule: it lacks the commit ${old}; fetch it`;
      const base = old ?? (await repository.emptyTree());
      await this.collect({ repository, base, to }, await indexEntries(repository));
      return undefined;
    } catch (error) {
      if (kindOf(error) === 'internal') throw error;
      return `submodule: ${messageOf(error)}`;
    }
  }
}

/** A path's own repository, unless that is a submodule of the one that we are in. */
async function topFor({ real }: Root, indexOf: (top: string) => Promise<Index>): Promise<string> {
  const [own, here] = [workTreeOf(real), workTreeOf(realPathOf('.'))];
  // Git says best why there is none.
  if (!own)
    return (await Repository.open(isFolder(real) ? real : dirname(real))).text([
      'rev-parse',
      '--show-toplevel',
    ]);
  if (!here || own === here || !holds(here, own)) return own;
  const index = await indexOf(here);
  return [...index].some(([path, { isSubmodule }]) => isSubmodule && holds(join(here, path), own))
    ? here
    : own;
}

/** The lines under `paths` that differ from the merge base. With `staged`, the code is read from the index. */
export async function changedTargets(
  paths: string[],
  { revision, staged }: { revision?: string; staged: boolean },
  options: SelectionOptions,
  unsaved: UnsavedTexts,
): Promise<Selection> {
  const selector = new Selector(options, 'changes', unsaved);
  const indexes = new Map<string, Index>();
  const indexOf = async (top: string): Promise<Index> => {
    const index = indexes.get(top) ?? (await indexEntries(await Repository.open(top)));
    indexes.set(top, index);
    return index;
  };
  const groups = new Map<string, Root[]>();
  for (const named of paths) {
    const reason = escapeIfThere(named, boundaryOf(named));
    if (reason) selector.selection.skipped.push({ path: slashed(named), reason });
    else {
      const root = { named, real: realPathOf(named) };
      const top = await topFor(root, indexOf);
      groups.set(top, [...(groups.get(top) ?? []), root]);
    }
  }
  for (const [top, roots] of groups) {
    const repository = await Repository.open(top);
    const comparison = {
      repository,
      base: await baseOf(repository, revision),
      to: staged ? 'index' : 'disk',
    };
    await new ChangeCollector(roots, selector).collect(comparison, await indexOf(top));
  }
  return selector.selection;
}
