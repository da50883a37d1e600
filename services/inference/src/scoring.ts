import { SMALL_COST } from '@faultline/concurrency';
import { installedPath } from '@faultline/installation';
import { useBackend } from '@faultline/network';
import type { ServiceContext } from '@faultline/rpc';
import {
  checkModelKind,
  type PooledRequest,
  type PortableModel,
  portableOf,
  type RecordScores,
  ScoringPool,
} from '@faultline/scoring';
import { DEFAULT_LANGUAGE_MODEL, type ModelRegistry } from '@faultline/storage';
import { Histogram } from 'prom-client';
import { ModelPool } from './model-pool';
import { costOf, type LanguageTask } from './requests';

interface ServedModel {
  resource: PortableModel;
  dispose(): void;
}

export interface Scoring {
  models: ModelPool<ServedModel>;
  /** An empty reference is the default model. */
  score(
    reference: string,
    requests: PooledRequest[],
    call: { signal: AbortSignal; caller: string },
  ): Promise<{ model: string; results: RecordScores[] }>;
  /** The steps of a language model's work, as they come. An empty reference is the bundled one. */
  stream<Step>(
    reference: string,
    task: LanguageTask,
    call: { signal: AbortSignal; caller: string },
  ): AsyncGenerator<{ model: string; step: Step }>;
  /** Rejects unless the default model can score. */
  checkReady(): Promise<void>;
  stop(): void;
}

/** This process keeps the checkpoints, so that new workers need no store. All computing is theirs. */
export async function startScoring(
  registry: ModelRegistry,
  { settings, logger, metrics, privateId }: ServiceContext,
): Promise<Scoring> {
  const info = await useBackend(settings);
  logger.info(info, 'back end');
  const hasGpu = info.device === 'GPU';
  const backend = { ...settings, backend: hasGpu ? ('native' as const) : settings.backend };
  const batchSizes = new Histogram({
    name: 'faultline_batch_records',
    help: 'Records in a batch',
    buckets: [1, 2, 4, 8, 16, 32, 64],
    registers: [metrics],
  });
  const workers = new ScoringPool<LanguageTask['request']>({
    path: installedPath('dist', 'inference-worker.js'),
    // Each worker would take its own share of the GPU's memory.
    width: hasGpu ? 1 : settings.threads,
    hasSpare: !privateId,
    maxBatch: settings.maxBatch,
    onBatch: (records) => batchSizes.observe(records),
  });

  async function load(version: string): Promise<ServedModel> {
    const resource = portableOf(version, (await registry.read(version)).checkpoint, backend);
    // A checkpoint that cannot score fails here, and not in the lane of small requests.
    await workers.run([], { resource, cost: SMALL_COST + 1 });
    return { resource, dispose: () => workers.drop(resource.key) };
  }
  // Unlike `resolve`, this does not take a version's number on trust.
  const resolve = async (reference: string): Promise<string> =>
    (await registry.describe(reference)).reference;
  const models = new ModelPool({ resolve, load }, settings.maxLoadedModels, logger);
  return {
    models,
    score: (reference, requests, call) =>
      models.use(reference || settings.model, async ({ resource }) => {
        checkModelKind('lines', resource.value.reference, resource.value.checkpoint);
        const cost = costOf(requests, resource.value.checkpoint.manifest.config);
        return {
          model: resource.value.reference,
          results: await workers.run(requests, { ...call, resource, cost }),
        };
      }),
    async *stream<Step>(...[reference, { request, cost }, call]: Parameters<Scoring['stream']>) {
      const borrowed = await models.borrow(reference || DEFAULT_LANGUAGE_MODEL);
      try {
        const { resource } = borrowed.model;
        const { reference: model, checkpoint } = resource.value;
        checkModelKind('language', model, checkpoint);
        for await (const step of workers.stream<Step>(request, { ...call, resource, cost }))
          yield { model, step };
      } finally {
        borrowed.release();
      }
    },
    checkReady: () => models.use(settings.model, async ({ resource }) => workers.warm(resource)),
    stop() {
      models.clear();
      workers.stop();
    },
  };
}
