import { InputError } from '@faultline/errors';
import { useBackend } from '@faultline/network';
import { SourceFile } from '@faultline/proto';
import { type InferenceServiceServer, InferenceServiceService } from '@faultline/proto/services';
import { bidirectional, type ServiceFactory, unary } from '@faultline/rpc';
import { Model, type RecordScores, type ScoringRequest } from '@faultline/scoring';
import { ModelRegistry } from '@faultline/storage';
import { pMapIterable } from 'p-map';
import { Gauge, Histogram } from 'prom-client';
import { Batcher } from './batcher';
import { ModelPool } from './model-pool';

const MAX_ROWS_PER_REQUEST = 1000;
const MAX_EXPLAINED_LINES = 100;
const STREAM_WIDTH = 32;

export const createInference: ServiceFactory = async ({ settings, storage, logger, metrics }) => {
  logger.info(await useBackend(settings), 'back end');
  const registry = new ModelRegistry(storage.store);
  const pool = new ModelPool(
    {
      resolve: (reference) => registry.resolve(reference),
      load: async (version) => Model.load(version, (await registry.read(version)).checkpoint),
    },
    settings.maxLoadedModels,
    logger,
  );
  const registers = [metrics];
  const batchSizes = new Histogram({
    name: 'faultline_batch_records',
    help: 'Records in a batch',
    buckets: [1, 2, 4, 8, 16, 32, 64],
    registers,
  });
  const batcher = new Batcher<Model, ScoringRequest, RecordScores>(settings, (model, requests) => {
    batchSizes.observe(requests.length);
    return model.score(requests);
  });
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  gauge('faultline_queued_records', 'Records waiting or being scored', () => batcher.load);
  gauge('faultline_loaded_models', 'Model versions in memory', () => pool.loaded);

  const score = (
    reference: string,
    requests: ScoringRequest[],
    signal: AbortSignal,
  ): Promise<{ model: string; results: RecordScores[] }> =>
    pool.use(reference || settings.model, async (model) => {
      const results = await batcher.submit(
        model,
        requests.map((request) => ({ ...request, signal })),
        signal,
      );
      signal.throwIfAborted();
      return { model: model.reference, results };
    });

  const implementation: InferenceServiceServer = {
    scoreRows: unary(async ({ model: wanted, rows }, signal) => {
      const limit = Math.min(MAX_ROWS_PER_REQUEST, settings.maxQueue);
      if (rows.length > limit)
        throw new InputError(`a request holds at most ${limit} rows, not ${rows.length}: use ScoreStream`);
      const { model, results } = await score(
        wanted,
        rows.map((row) => ({ record: { row } })),
        signal,
      );
      return {
        model,
        scores: results.map(({ lines: [{ score, percentile }] }, index) => ({
          id: rows[index].id,
          score,
          percentile,
        })),
      };
    }),
    scoreFile: unary(async ({ model: wanted, source, explainLines }, signal) => {
      if (explainLines.length > MAX_EXPLAINED_LINES)
        throw new InputError(`a request explains at most ${MAX_EXPLAINED_LINES} lines`);
      const { model, results } = await score(
        wanted,
        [{ record: { file: SourceFile.create({ source }) }, explainLines }],
        signal,
      );
      return { model, ...results[0] };
    }),
    scoreStream: bidirectional((requests, signal) => {
      let position = 0;
      return pMapIterable(
        requests,
        async ({ model: wanted, record }) => {
          position++;
          const content = record?.row ?? record?.file;
          if (!record || !content)
            throw new InputError(`request ${position} of the stream holds neither a row nor a file`);
          const { model, results } = await score(wanted, [{ record }], signal);
          return { model, id: content.id, ...results[0] };
        },
        { concurrency: Math.min(STREAM_WIDTH, settings.maxQueue) },
      );
    }),
    listModels: unary(async () => ({ models: await registry.summarise() })),
    getModel: unary(async ({ model }) => {
      const { reference, manifest } = await registry.describe(model || settings.model);
      return { model: reference, manifest };
    }),
  };

  let timer: NodeJS.Timeout | undefined;
  const pollLater = (): void => {
    timer = setTimeout(
      () => void pool.refresh().then(() => timer && pollLater()),
      settings.modelPollSeconds * 1000,
    ).unref();
  };
  pollLater();
  return {
    definition: InferenceServiceService,
    implementation,
    checkReady: () => pool.use(settings.model, async () => undefined),
    async stop() {
      clearTimeout(timer);
      timer = undefined;
      pool.clear();
    },
  };
};
