import { InputError } from '@faultline/errors';
import { DataRecord } from '@faultline/proto';
import { InferenceServiceService, type TokenOutcome } from '@faultline/proto/services';
import { type LanguageMetrics, renderLanguageEvaluation } from '@faultline/reports';
import type { Connection } from '@faultline/rpc';
import { EVALUATION_FORMAT_VERSION } from '@faultline/storage';
import pMap from 'p-map';
import type { Measured, Reported } from '../report';
import type { Tasks } from '../tasks';

/** Enough to know an accuracy to about 0.01, in a few minutes. */
const SAMPLED_TOKENS = 8000;
const RECORDS_AT_ONCE = 4;
/** One file may hold the whole sample. */
const RECORD_TIMEOUT_MS = 3600 * 1000;
const FEW_RECORDS = 10;

type Subject = Pick<Measured, 'checkpoint' | 'dataset' | 'manifest' | 'split'> & { model: string };

/** Evaluates a language model on a sample in which every token of a function body has the same chance. */
export async function measureSplit(
  readRecords: () => AsyncIterable<Buffer>,
  { model, checkpoint, dataset, manifest, split }: Subject,
  inference: Connection,
  { tasks, signal }: { tasks: Tasks; signal: AbortSignal },
): Promise<Reported> {
  const options = { concurrency: RECORDS_AT_ONCE, signal };
  const sizes = await pMap(readRecords(), (bytes) => tasks.bodyTokens(bytes), options);
  const bodyTokens = sizes.reduce((sum, size) => sum + size, 0);
  const share = Math.min(1, SAMPLED_TOKENS / bodyTokens);
  async function measure(bytes: Buffer, index: number): Promise<TokenOutcome[]> {
    if (sizes[index] === 0) return [];
    const request = { model, record: DataRecord.decode(bytes), share };
    const call = { signal, timeoutMs: RECORD_TIMEOUT_MS };
    return (await inference.call(InferenceServiceService.measureTokens, request, call)).tokens;
  }
  const outcomes = await pMap(readRecords(), measure, options);
  const all = await tasks.tokenFigures(outcomes);
  if (!all) throw new InputError(`the ${split} split of ${dataset} has no code inside functions`);
  const identifiers = await tasks.tokenFigures(
    outcomes.map((tokens) => tokens.filter((token) => token.isIdentifier)),
  );
  const sampled = outcomes.filter((tokens) => tokens.length > 0).length;
  const metrics: LanguageMetrics = {
    format_version: EVALUATION_FORMAT_VERSION,
    kind: 'language',
    model,
    dataset,
    split,
    records: sizes.length,
    body_tokens: bodyTokens,
    train_seconds: checkpoint.training.seconds,
    all,
    ...(identifiers && { identifiers }),
    warnings: [
      ...manifest.warnings,
      ...(sampled < FEW_RECORDS
        ? [`with fewer than ${FEW_RECORDS} records, the intervals are too narrow`]
        : []),
    ],
  };
  return { metrics, files: renderLanguageEvaluation(metrics, checkpoint.config) };
}
