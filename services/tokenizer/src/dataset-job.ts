import type { Config } from '@faultline/config';
import { Spool, type SpoolHandle } from '@faultline/disk';
import { type Encoder, saveEncoder } from '@faultline/encoding';
import { SPLIT_NAMES, type SplitCounts, type SplitName } from '@faultline/records';
import { cleanTrain } from './clean';
import { SpooledSplit } from './spooled-split';
import { preprocess } from './preprocess';
import { WordVectors } from './word-vectors';
import { Workers } from './workers';

export type StreamName = 'word-vectors' | `${'train' | 'valid'}-instances` | `${'valid' | 'test'}-records`;

/** The spools stay the sender's, who closes them once the job's thread has ended. */
export interface JobPlan {
  config: Config;
  inherited?: Uint8Array;
  evaluationOnly: boolean;
  threads?: number;
  splits: SpoolHandle[];
  vectors: SpoolHandle;
}

export interface Prepared {
  savedEncoder?: Uint8Array;
  vocabularySize: number;
  splits: Partial<Record<SplitName, SplitCounts>>;
  streams: StreamName[];
}

const BYTES_PER_READ = 512 * 1024;

/** All the work on a data set between receiving its records and storing its streams. */
export class DatasetJob {
  readonly warnings: string[] = [];
  private readonly splits: SpooledSplit[];
  private readonly workers: Workers;
  private readonly streams = new Map<StreamName, AsyncIterator<Uint8Array>>();

  constructor(private readonly plan: JobPlan) {
    this.splits = SPLIT_NAMES.map((name, index) => new SpooledSplit(name, Spool.adopt(plan.splits[index])));
    this.workers = new Workers(plan.config, plan.threads);
  }

  async prepare(): Promise<Prepared> {
    const { config, evaluationOnly } = this.plan;
    const inherited = this.plan.inherited && Buffer.from(this.plan.inherited);
    const [train, valid, test] = this.splits;
    await cleanTrain(train, test, config);
    [config.maxTrain, config.maxValid, config.maxTest].forEach((limit, index) =>
      this.splits[index].sample(limit, config.sampleSeed),
    );
    for (const split of [train, valid]) split.shuffle(config.sampleSeed);

    const found = await preprocess(this.splits, this.workers, { config, inherited, evaluationOnly });
    this.warnings.push(...found.warnings);
    const { encoder, splits } = found;
    const savedEncoder = encoder && (inherited ?? saveEncoder(config.encoder, encoder));
    if (encoder && savedEncoder) this.addEncodedStreams(encoder, savedEncoder);
    if (valid.size > 0) this.streams.set('valid-records', valid.readBytes());
    if (test.size > 0) this.streams.set('test-records', test.readBytes());
    const vocabularySize = encoder?.shape.vocabularySize ?? 0;
    return { savedEncoder, vocabularySize, splits, streams: [...this.streams.keys()] };
  }

  /** The stream's next messages: none once it has ended. */
  async read(name: StreamName): Promise<Uint8Array[]> {
    const messages: Uint8Array[] = [];
    for (let bytes = 0; bytes < BYTES_PER_READ; bytes += messages[messages.length - 1].length) {
      const next = await this.streams.get(name)?.next();
      if (!next || next.done) break;
      messages.push(next.value);
    }
    return messages;
  }

  private addEncodedStreams(encoder: Encoder, saved: Buffer): void {
    const { config, inherited, vectors } = this.plan;
    const [train, valid] = this.splits;
    if (!inherited && config.embeddings === 'file') {
      const given = new WordVectors(config, Spool.adopt(vectors));
      this.streams.set('word-vectors', given.matching(encoder, this.warnings));
    }
    this.streams.set('train-instances', this.workers.encode(train, 'train', saved));
    this.streams.set('valid-instances', this.workers.encode(valid, 'valid', saved));
  }
}
