import type { Config } from '@faultline/config';
import { decodeInstance } from '@faultline/encoding';
import type { Random } from '@faultline/random';

/** Encoded instances that can be read in any order. */
export interface InstanceSource {
  readonly length: number;
  sizeOf(index: number): number;
  read(index: number): Uint8Array;
}

/** Large enough that a batch is of one length, small enough that batches differ between epochs. */
const BATCHES_PER_POOL = 64;

function cut(indexes: number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(indexes.length / size) }, (_, batch) =>
    indexes.slice(batch * size, (batch + 1) * size),
  );
}

const allOf = ({ length }: InstanceSource): number[] => Array.from({ length }, (_, index) => index);

const bySize = (source: InstanceSource, indexes: number[]): number[] =>
  indexes.sort((a, b) => source.sizeOf(a) - source.sizeOf(b));

export function sortedBatches(source: InstanceSource, batchSize: number): number[][] {
  return cut(bySize(source, allOf(source)), batchSize);
}

/** Decides what each epoch sees, and in which order. */
export class EpochPlanner {
  readonly stepsPerEpoch: number;
  private readonly always: number[] = [];
  /** Instances without a buggy line, where only a share of them is wanted. */
  private readonly sampled: number[] = [];
  private readonly sampleSize: number;

  constructor(
    private readonly source: InstanceSource,
    private readonly config: Config,
  ) {
    const isClean = (index: number): boolean =>
      decodeInstance(source.read(index)).segments.every(({ labels }) => !labels.includes(1));
    for (const index of allOf(source))
      (config.cleanShare < 1 && isClean(index) ? this.sampled : this.always).push(index);
    this.sampleSize = Math.ceil(config.cleanShare * this.sampled.length);
    this.stepsPerEpoch = Math.ceil((this.always.length + this.sampleSize) / config.batchSize);
  }

  batchesOf(epoch: number, random: Random): number[][] {
    const { source, config } = this;
    const order = random.shuffle([...this.always, ...random.sample(this.sampled, this.sampleSize)]);
    // Easy is short: there is less context to be distracted by.
    if (epoch < config.curriculum) return cut(bySize(source, order), config.batchSize);
    if (config.encoder === 'lines') return cut(order, config.batchSize);
    // Sequences are padded, so those of one batch should be of similar length.
    return random.shuffle(
      cut(order, config.batchSize * BATCHES_PER_POOL).flatMap((pool) =>
        cut(bySize(source, pool), config.batchSize),
      ),
    );
  }
}
