import { randomUUID } from 'node:crypto';
import type { Config } from '@faultline/config';
import { sha256 } from '@faultline/disk';
import { checkFormatVersion, Failure, kindOf } from '@faultline/errors';
import type { SplitCounts, SplitName } from '@faultline/records';
import type { Storage } from '../storage';
import { Catalog, type CatalogEntry } from '../store/catalog';
import { readStream, type StreamExtent, writeStream } from './stream';

const DATASET_FORMAT_VERSION = 1;

/** The trainer reads encoded instances. The evaluator reads records, and never a trainer the test split. */
export type StreamName =
  'train-instances' | 'valid-instances' | 'valid-records' | 'test-records' | 'word-vectors';

interface DatasetContent {
  config: Config;
  splits: Partial<Record<SplitName, SplitCounts>>;
  warnings: string[];
}

export interface DatasetManifest extends DatasetContent {
  formatVersion: number;
  id: string;
  createdAt: string;
  streams: Partial<Record<StreamName, StreamExtent>>;
  /** Absent in a data set that is for evaluation only. */
  encoderSha256?: string;
}

type WriteStream = (stream: StreamName, messages: AsyncIterable<Uint8Array>) => Promise<void>;

const topicOf = (id: string): string => `dataset.${id}`;
const encoderKeyOf = (id: string): string => `encoders/${id}`;

/** Data sets: streams in the log, and in the store a manifest without which they do not exist. */
export class DatasetRepository {
  private readonly catalog: Catalog<DatasetManifest>;

  constructor(private readonly storage: Storage) {
    this.catalog = new Catalog(storage.store, 'datasets', 'data set');
  }

  async create(
    name: string,
    encoder: Buffer | undefined,
    fill: (write: WriteStream) => Promise<DatasetContent>,
  ): Promise<{ reference: string; manifest: DatasetManifest }> {
    const { log, store } = this.storage;
    const id = randomUUID();
    const streams: DatasetManifest['streams'] = {};
    let content: DatasetContent;
    try {
      await log.createTopic(topicOf(id));
      content = await fill(async (stream, messages) => {
        streams[stream] = await writeStream(log, topicOf(id), stream, messages);
      });
      if (encoder) await store.put(encoderKeyOf(id), encoder);
    } catch (error) {
      // If clearing up fails too, the first error is the one to report.
      if (kindOf(error) !== 'unavailable') await this.removeContent(id).catch(() => undefined);
      throw error;
    }
    const manifest: DatasetManifest = {
      formatVersion: DATASET_FORMAT_VERSION,
      id,
      createdAt: new Date().toISOString(),
      ...content,
      streams,
      encoderSha256: encoder && sha256(encoder),
    };
    return { reference: await this.catalog.publish(name, manifest), manifest };
  }

  async get(reference: string): Promise<{ reference: string; manifest: DatasetManifest }> {
    const found = await this.catalog.get(reference);
    checkFormatVersion(`data set ${found.reference}`, found.manifest.formatVersion, DATASET_FORMAT_VERSION);
    return found;
  }

  list(): Promise<CatalogEntry[]> {
    return this.catalog.list();
  }

  prune(name: string, keep: number): Promise<string[]> {
    return this.catalog.prune(name, keep, ({ id }) => this.removeContent(id));
  }

  remove(reference: string): Promise<string[]> {
    return this.catalog.remove(reference, ({ id }) => this.removeContent(id));
  }

  async readEncoder({ id, encoderSha256 }: DatasetManifest): Promise<Buffer> {
    const bytes = await this.storage.store.get(encoderKeyOf(id));
    if (bytes && sha256(bytes) === encoderSha256) return bytes;
    throw new Failure('corrupt', `the data set's encoder (${encoderKeyOf(id)}) is missing or corrupt`);
  }

  async *read(reference: string, stream: StreamName): AsyncGenerator<Buffer> {
    const { manifest } = await this.get(reference);
    const extent = manifest.streams[stream];
    if (!extent) throw new Failure('input', `data set ${reference} has no ${stream.replace('-', ' ')}`);
    try {
      yield* readStream(this.storage.log, topicOf(manifest.id), stream, extent);
    } catch (cause) {
      if (kindOf(cause) !== 'not-found') throw cause;
      throw new Failure('not-found', `data set ${reference} has expired from the log: tokenize it again`, {
        cause,
      });
    }
  }

  private async removeContent(id: string): Promise<void> {
    await this.storage.log.deleteTopic(topicOf(id));
    await this.storage.store.delete(encoderKeyOf(id));
  }
}
