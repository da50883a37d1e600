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

/** One epoch's batches. With `bucket`, a batch holds instances of similar length, which wastes little on padding. */
export function shuffledBatches(
  source: InstanceSource,
  batchSize: number,
  bucket: boolean,
  random: Random,
): number[][] {
  const order = random.shuffle(allOf(source));
  if (!bucket) return cut(order, batchSize);
  return random.shuffle(
    cut(order, batchSize * BATCHES_PER_POOL).flatMap((pool) => cut(bySize(source, pool), batchSize)),
  );
}

export function sortedBatches(source: InstanceSource, batchSize: number): number[][] {
  return cut(bySize(source, allOf(source)), batchSize);
}
