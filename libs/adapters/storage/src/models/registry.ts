import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { InputError, kindOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import {
  checkManifest,
  type Checkpoint,
  CHECKPOINT_FILE_NAMES,
  type CheckpointManifest,
  readCheckpoint,
  readCheckpointFolder,
  readFolderManifest,
} from '@faultline/network/checkpoint';
import type { ModelSummary } from '@faultline/proto/services';
import { Catalog, checkName } from '../store/catalog';
import type { Store } from '../store/store';

interface ShippedModel {
  name: string;
  reference: string;
  folder: string;
}

function shippedModel(name: string, version: number, folder: string): ShippedModel {
  return { name, reference: `${name}@${version}`, folder: installedPath('models', folder) };
}

export const DEFAULT_LANGUAGE_MODEL = 'bundled-language';
// Raise a version whenever the weights in its folder change.
const BUNDLED = shippedModel('bundled', 1, 'bundled');
const BUNDLED_LANGUAGE = shippedModel(DEFAULT_LANGUAGE_MODEL, 1, 'language');

/** `folder` is where the files are. Each upload has its own, so a repeated one cannot damage a published version. */
type StoredManifest = CheckpointManifest & { folder: string };

const findShipped = (wanted: string): ShippedModel | undefined =>
  [BUNDLED, BUNDLED_LANGUAGE].find(({ name, reference }) =>
    [name, `${name}@latest`, reference].includes(wanted),
  );

const entriesOf = ({ reference, folder }: ShippedModel): Pick<ModelSummary, 'model' | 'labels'>[] =>
  existsSync(folder) ? [{ model: reference, labels: [] }] : [];

export function checkModelName(name: string): string {
  if (findShipped(name)?.name === name)
    throw new InputError(`the name "${name}" belongs to the model that ships with Faultline`);
  return checkName('model', name);
}

/** Finds, reads and publishes checkpoints. The bundled models are found without touching the store. */
export class ModelRegistry {
  private readonly catalog: Catalog<StoredManifest>;

  constructor(private readonly store: Store) {
    this.catalog = new Catalog(store, 'models', 'model');
  }

  /** The manifest goes last, so that no reader sees half a checkpoint. Returns NAME@VERSION. */
  async publish(name: string, { manifest, files }: Checkpoint): Promise<string> {
    const folder = `checkpoints/${checkModelName(name)}/${randomUUID()}`;
    for (const [file, bytes] of Object.entries<Buffer>({ ...files }))
      await this.store.put(`${folder}/${file}`, bytes);
    return this.catalog.publish(name, { ...manifest, folder });
  }

  async resolve(reference: string): Promise<string> {
    const shipped = findShipped(reference);
    if (shipped) return shipped.reference;
    await this.store.check();
    return this.catalog.resolve(reference);
  }

  async describe(reference: string): Promise<{ reference: string; manifest: CheckpointManifest }> {
    const shipped = findShipped(reference);
    if (shipped) return { reference: shipped.reference, manifest: await readFolderManifest(shipped.folder) };
    const found = await this.catalog.get(await this.resolve(reference));
    return { reference: found.reference, manifest: checkManifest(found.reference, found.manifest) };
  }

  async read(wanted: string, withOptimizer = false): Promise<{ reference: string; checkpoint: Checkpoint }> {
    const shipped = findShipped(wanted);
    if (shipped)
      return { reference: shipped.reference, checkpoint: await readCheckpointFolder(shipped.folder) };
    const { reference, manifest: stored } = await this.describe(wanted);
    const { folder, ...manifest } = stored as StoredManifest;
    const readFile = (name: string): Promise<Buffer | undefined> => this.store.get(`${folder}/${name}`);
    return { reference, checkpoint: await readCheckpoint(reference, manifest, readFile, withOptimizer) };
  }

  /** Every version. One whose manifest cannot be read is listed as such. */
  async summarise(): Promise<ModelSummary[]> {
    await this.store.check();
    const stored = (await this.catalog.list()).map(({ name, version, labels }) => ({
      model: `${name}@${version}`,
      labels,
    }));
    const summaries: ModelSummary[] = [];
    for (const entry of [...entriesOf(BUNDLED), ...stored, ...entriesOf(BUNDLED_LANGUAGE)]) {
      const found = await this.describe(entry.model).catch((error: unknown) =>
        kindOf(error) === 'unavailable' ? Promise.reject(error) : undefined,
      );
      summaries.push({
        ...entry,
        architecture: found?.manifest.config.architecture ?? '(unreadable)',
        createdAt: found?.manifest.createdAt ?? '',
      });
    }
    return summaries;
  }

  async label(reference: string, label: string): Promise<string> {
    checkModelName(reference.split('@')[0]);
    return this.catalog.label(reference, label);
  }

  unlabel(name: string, label: string): Promise<void> {
    return this.catalog.unlabel(name, label);
  }

  prune(name: string, keep: number): Promise<string[]> {
    return this.catalog.prune(checkModelName(name), keep, (manifest) => this.removeFiles(manifest));
  }

  remove(reference: string, force = false): Promise<string[]> {
    checkModelName(reference.split('@')[0]);
    return this.catalog.remove(reference, (manifest) => this.removeFiles(manifest), force);
  }

  /** Of the stored models, which the bundled ones are not. */
  async names(): Promise<string[]> {
    return [...new Set((await this.catalog.list()).map(({ name }) => name))];
  }

  private async removeFiles({ folder }: StoredManifest): Promise<void> {
    for (const file of CHECKPOINT_FILE_NAMES) await this.store.delete(`${folder}/${file}`);
  }
}
