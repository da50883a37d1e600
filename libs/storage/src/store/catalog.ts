import { Failure, InputError } from '@faultline/errors';
import { getJson, putJson, type Store, toJsonBytes } from './store';

export interface CatalogEntry {
  name: string;
  version: number;
  labels: string[];
}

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
    for (let version = (versions.at(-1) ?? 0) + 1; ; version++) {
      const created = await this.store.putIfAbsent(this.keyOf(name, version), toJsonBytes(manifest));
      if (created || (await holds(version))) return `${name}@${version}`;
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

  /** Removes all but the newest `keep` versions, except labelled ones. The newest stays, so no number is reused. */
  async prune(
    name: string,
    keep: number,
    removeContent: (manifest: Manifest) => Promise<void>,
  ): Promise<string[]> {
    if (keep < 1) throw new InputError('at least one version must be kept');
    const versions = await this.versionsOf(name);
    if (versions.length === 0) throw this.notFound(name);
    const removed: string[] = [];
    for (const version of versions.slice(0, -keep)) {
      const entry = (await this.list()).find((each) => each.name === name && each.version === version);
      if (!entry || entry.labels.length > 0) continue;
      const { reference, manifest } = await this.get(`${name}@${version}`);
      await this.store.delete(this.keyOf(name, version));
      await removeContent(manifest);
      removed.push(reference);
    }
    return removed;
  }

  private parse(reference: string): [name: string, selector: string | undefined] {
    const at = reference.indexOf('@');
    const name = checkName(this.noun, at < 0 ? reference : reference.slice(0, at));
    return [name, at < 0 ? undefined : checkName('version or label', reference.slice(at + 1))];
  }

  private async versionsOf(name: string): Promise<number[]> {
    const folder = `${this.folder}/${checkName(this.noun, name)}/versions`;
    return (await this.store.list(folder)).map((key) => parseInt(key.slice(folder.length + 1), 10));
  }

  private async versionLabelled(name: string, label: string): Promise<number | undefined> {
    return (await getJson<{ version: number }>(this.store, this.labelKeyOf(name, label)))?.version;
  }

  private keyOf(name: string, version: number): string {
    return `${this.folder}/${name}/versions/${String(version).padStart(8, '0')}.json`;
  }

  private labelKeyOf(name: string, label: string): string {
    return `${this.folder}/${checkName(this.noun, name)}/labels/${checkName('label', label)}.json`;
  }

  private notFound(reference: string): Failure {
    return new Failure('not-found', `there is no ${this.noun} ${reference}`);
  }
}
