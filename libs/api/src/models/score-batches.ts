import { availableParallelism } from 'node:os';
import type { Settings } from '@faultline/config';
import { type PooledRequest, ScoringPool } from '@faultline/scoring';
import { pMapIterable } from 'p-map';
import type { Scored, Scorer } from '@faultline/scan';

/** Workers take about as long to start as this much takes to score. */
const CHARACTERS_BEFORE_WORKERS = 500_000;

const charactersOf = ({ record: { row, file } }: PooledRequest): number =>
  row ? row.contextBefore.length + row.contextAfter.length : (file?.source.length ?? 0);

/** Each batch with its scores, in order. Once there is enough to do, every core takes part. */
export async function* scoreBatches<Request extends PooledRequest>(
  batches: AsyncIterable<Request[]>,
  scorer: Scorer,
  { threads: width = availableParallelism() }: Settings,
): AsyncGenerator<[Request[], Scored[]]> {
  const { portable: resource } = scorer;
  let pool: ScoringPool | undefined;
  let characters = 0;
  async function score(batch: Request[]): Promise<[Request[], Scored[]]> {
    const requests = batch.map(({ record }) => ({ record }));
    for (const request of requests) characters += charactersOf(request);
    if (resource && width > 1 && characters > CHARACTERS_BEFORE_WORKERS) pool ??= new ScoringPool({ width });
    return [batch, await (pool?.run(requests, { resource, cost: Infinity }) ?? scorer.score(requests))];
  }
  try {
    yield* pMapIterable(batches, score, { concurrency: 2 * width });
  } finally {
    pool?.stop();
  }
}
