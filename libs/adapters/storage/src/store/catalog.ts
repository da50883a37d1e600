import { Failure, InputError, kindOf } from '@faultline/errors';
import { getJson, putJson, type Store, toJsonBytes } from './store';

export interface CatalogEntry {
  name: string;
  version: number;
  labels: string[];
}

type RemoveContent<Manifest> = (manifest: Manifest) => Promise<void>;
type Shelf = 'versions' | 'removed';

const NAME = /^[A-Za-z0-9][\w.-]{0,62}$/;
const isVersion = (text: string): boolean => /^\d+$/.test(text);

export function checkName(what: string, name: string): string {
  if (NAME.test(name) && !name.includes('..')) return name;
  throw new InputError(
    `${what} ${JSON.stringify(name)} is not a valid name: use up to 63 letters, digits, "-", "_" and ".", ` +
      'starting with a letter or digit',
  );
}

/** Immutable, numbered manifests (`NAME@3`) with movable labels (`NAME@stable`). */
export class Catalog<Manifest extends { id: string }> {
  constructor(
    private readonly store: Store,
    private readonly folder: string,
    private readonly noun: string,
  ) {}

  /** Takes the next version. Publishing one `id` again returns the version that it has, so retries are safe. */
  async publish(name: string, manifest: Manifest): Promise<string> {
    const versions = await this.versionsOf(name);
    // A damaged older version must not stand in the way of a new one.
    const holds = async (version: number): Promise<boolean> =>
      (await this.store.get(this.keyOf(name, version)))?.includes(`"id":${JSON.stringify(manifest.id)}`) ??
      false;
    for (const version of versions) if (await holds(version)) return `${name}@${version}`;
    const removed = await this.versionsOf(name, 'removed');
    for (let version = Math.max(versions.at(-1) ?? 0, removed.at(-1) ?? 0) + 1; ; version++) {
      const created = await this.store.putIfAbsent(this.keyOf(name, version), toJsonBytes(manifest));
      if (!created && !(await holds(version))) continue;
      if (!(await this.store.get(this.keyOf(name, version, 'removed')))) return `${name}@${version}`;
      // Others have published and removed this number since it was chosen.
      await this.store.delete(this.keyOf(name, version));
    }
  }

  /** `NAME`, `NAME@LABEL` or `NAME@3` to `NAME@3`. A version number is taken on trust. */
  async resolve(reference: string): Promise<string> {
    const [name, selector] = this.parse(reference);
    if (selector !== undefined && isVersion(selector)) return `${name}@${Number(selector)}`;
    const version =
      selector === undefined || selector === 'latest'
        ? (await this.versionsOf(name)).at(-1)
        : await this.versionLabelled(name, selector);
    if (version === undefined) throw this.notFound(reference);
    return `${name}@${version}`;
  }

  async get(reference: string): Promise<{ reference: string; manifest: Manifest }> {
    const resolved = await this.resolve(reference);
    const [name, version] = resolved.split('@');
    const manifest = await getJson<Manifest>(this.store, this.keyOf(name, Number(version)));
    if (!manifest) throw this.notFound(reference);
    return { reference: resolved, manifest };
  }

  async list(): Promise<CatalogEntry[]> {
    const keys = (await this.store.list(this.folder)).map((key) => key.split('/').slice(1));
    const entries = keys
      .filter(([, kind]) => kind === 'versions')
      .map(([name, , file]): CatalogEntry => ({ name, version: parseInt(file, 10), labels: [] }));
    for (const [name, , file] of keys.filter(([, kind]) => kind === 'labels')) {
      const label = file.replace(/\.json$/, '');
      const version = await this.versionLabelled(name, label);
      entries.find((entry) => entry.name === name && entry.version === version)?.labels.push(label);
    }
    return entries;
  }

  async label(reference: string, label: string): Promise<string> {
    if (isVersion(label) || label === 'latest')
      throw new InputError('a label cannot be a number or "latest"');
    const { reference: resolved } = await this.get(reference);
    const [name, version] = resolved.split('@');
    await putJson(this.store, this.labelKeyOf(name, label), { formatVersion: 1, version: Number(version) });
    return resolved;
  }

  async unlabel(name: string, label: string): Promise<void> {
    await this.resolve(`${name}@${label}`);
    await this.store.delete(this.labelKeyOf(name, label));
  }

  /** Removes all but the newest `keep` versions, except labelled ones. */
  async prune(name: string, keep: number, removeContent: RemoveContent<Manifest>): Promise<string[]> {
    const versions = await this.versionsOf(name);
    if (versions.length === 0) throw this.notFound(name);
    const removed: string[] = [];
    for (const version of versions.slice(0, Math.max(0, versions.length - keep))) {
      const entry = (await this.list()).find((each) => each.name === name && each.version === version);
      if (entry?.labels.length === 0) removed.push(await this.removeVersion(entry, removeContent));
    }
    return removed;
  }

  /** Removes one version or, given a bare name, all. Labelled ones go only by `force`, with their labels. */
  async remove(reference: string, removeContent: RemoveContent<Manifest>, force = false): Promise<string[]> {
    const [name, selector] = this.parse(reference);
    const only = selector && (await this.resolve(reference));
    const entries = (await this.list()).filter(
      (each) => each.name === name && (!only || only === `${name}@${each.version}`),
    );
    if (entries.length === 0) throw this.notFound(reference);
    const labelled = entries.find(({ labels }) => labels.length > 0);
    if (labelled && !force) {
      const problem = `${name}@${labelled.version} has the label ${labelled.labels[0]}`;
      throw new Failure('conflict', `${problem}: unlabel it first, or give --force`);
    }
    const removed: string[] = [];
    for (const entry of entries) removed.push(await this.removeVersion(entry, removeContent));
    return removed;
  }

  /** A small mark stays, so that the number never means anything else. */
  private async removeVersion(
    { name, version, labels }: CatalogEntry,
    removeContent: RemoveContent<Manifest>,
  ): Promise<string> {
    const key = this.keyOf(name, version);
    // A damaged version can be removed too, though its content cannot be found.
    const manifest = await getJson<Manifest>(this.store, key).catch((error: unknown) =>
      kindOf(error) === 'corrupt' ? undefined : Promise.reject(error),
    );
    await putJson(this.store, this.keyOf(name, version, 'removed'), { formatVersion: 1 });
    for (const label of labels) await this.store.delete(this.labelKeyOf(name, label));
    await this.store.delete(key);
    if (manifest) await removeContent(manifest);
    return `${name}@${version}`;
  }

  private parse(reference: string): [name: string, selector: string | undefined] {
    const at = reference.indexOf('@');
    const name = checkName(this.noun, at < 0 ? reference : reference.slice(0, at));
    return [name, at < 0 ? undefined : checkName('version or label', reference.slice(at + 1))];
  }

  private async versionsOf(name: string, shelf: Shelf = 'versions'): Promise<number[]> {
    const folder = `${this.folder}/${checkName(this.noun, name)}/${shelf}`;
    return (await this.store.list(folder)).map((key) => parseInt(key.slice(folder.length + 1), 10));
  }

  private async versionLabelled(name: string, label: string): Promise<number | undefined> {
    return (await getJson<{ version: number }>(this.store, this.labelKeyOf(name, label)))?.version;
  }

  private keyOf(name: string, version: number, shelf: Shelf = 'versions'): string {
    return `${this.folder}/${name}/${shelf}/${String(version).padStart(8, '0')}.json`;
  }

  private labelKeyOf(name: string, label: string): string {
    return `${this.folder}/${checkName(this.noun, name)}/labels/${checkName('label', label)}.json`;
  }

  private notFound(reference: string): Failure {
    return new Failure('not-found', `there is no ${this.noun} ${reference}`);
  }
}
