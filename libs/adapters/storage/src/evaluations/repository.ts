import { randomUUID } from 'node:crypto';
import { checkFormatVersion, Failure } from '@faultline/errors';
import { checkName } from '../store/catalog';
import { getJson, putJson, type Store } from '../store/store';

export const EVALUATION_FORMAT_VERSION = 1;
const MANIFEST = 'manifest.json';

/** Written after its artifacts. */
export interface StoredEvaluation<Metrics> {
  formatVersion: number;
  /** Release 0.1.0 did not store it. */
  createdAt?: string;
  artifacts: string[];
  metrics: Metrics;
}

const folderOf = (id: string): string => `evaluations/${checkName('evaluation', id)}`;
const notFound = (id: string): Failure => new Failure('not-found', `there is no evaluation ${id}`);

/** The figures of each evaluation, and the files of its report. */
export class EvaluationRepository<Metrics> {
  constructor(private readonly store: Store) {}

  /** Returns the id. */
  async create(metrics: Metrics, files: Record<string, Buffer>): Promise<string> {
    const id = randomUUID();
    for (const [name, bytes] of Object.entries(files)) await this.store.put(`${folderOf(id)}/${name}`, bytes);
    const stored: StoredEvaluation<Metrics> = {
      formatVersion: EVALUATION_FORMAT_VERSION,
      createdAt: new Date().toISOString(),
      artifacts: Object.keys(files),
      metrics,
    };
    await putJson(this.store, `${folderOf(id)}/${MANIFEST}`, stored);
    return id;
  }

  async get(id: string): Promise<StoredEvaluation<Metrics>> {
    const stored = await getJson<StoredEvaluation<Metrics>>(this.store, `${folderOf(id)}/${MANIFEST}`);
    if (!stored) throw notFound(id);
    checkFormatVersion(`evaluation ${id}`, stored.formatVersion, EVALUATION_FORMAT_VERSION);
    return stored;
  }

  async readArtifact(id: string, name: string): Promise<Buffer> {
    const content = await this.store.get(`${folderOf(id)}/${name}`);
    if (!content) throw new Failure('corrupt', `evaluation ${id} has lost its ${name}`);
    return content;
  }

  /** With those that were never finished, so that they can be removed. */
  async ids(): Promise<string[]> {
    return [...new Set((await this.store.list('evaluations')).map((key) => key.split('/')[1]))];
  }

  async remove(id: string): Promise<void> {
    const keys = await this.store.list(folderOf(id));
    if (keys.length === 0) throw notFound(id);
    for (const key of new Set([`${folderOf(id)}/${MANIFEST}`, ...keys])) await this.store.delete(key);
  }
}
