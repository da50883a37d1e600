import {
  type Evaluation,
  type EvaluatorServiceServer,
  EvaluatorServiceService,
  InferenceServiceService,
} from '@faultline/proto/services';
import { isLanguageMetrics } from '@faultline/reports';
import { connect, type Connection, type ServiceFactory, unary } from '@faultline/rpc';
import { checkStorage, EvaluationRepository } from '@faultline/storage';
import { evaluate } from './evaluate';
import type { Reported } from './report';
import { Workers } from './workers';

const READY_TIMEOUT_MS = 3000;

function toEvaluation(id: string, metrics: Reported['metrics']): Evaluation {
  const { model, dataset } = metrics;
  if (isLanguageMetrics(metrics)) return { id, model, dataset, auc: 0, tokenCountAuc: 0, metrics };
  const { auc, baselines } = metrics;
  return { id, model, dataset, auc, tokenCountAuc: baselines.token_count.auc, metrics };
}

export const createEvaluator: ServiceFactory = async ({ settings, storage, ownServer }) => {
  const evaluations = new EvaluationRepository<Reported['metrics']>(storage.store);
  const workers = new Workers();
  const remote = settings.inferenceAddress ? connect(settings.inferenceAddress, settings) : undefined;
  const inference = (): Connection => remote ?? ownServer();

  const implementation: EvaluatorServiceServer = {
    evaluate: unary(async (request, signal, caller) => {
      await checkStorage(storage);
      const { metrics, files } = await evaluate(
        request,
        storage,
        inference(),
        workers.tasksFor(signal, caller),
        signal,
      );
      // Nobody would learn its id.
      signal.throwIfAborted();
      return { evaluation: toEvaluation(await evaluations.create(metrics, files), metrics) };
    }),
    getEvaluation: unary(async ({ id }) => {
      await storage.store.check();
      const stored = await evaluations.get(id);
      const artifacts = stored.artifacts.map(async (name) => ({
        name,
        content: await evaluations.readArtifact(id, name),
      }));
      return { evaluation: toEvaluation(id, stored.metrics), artifacts: await Promise.all(artifacts) };
    }),
  };
  return {
    definition: EvaluatorServiceService,
    implementation,
    async checkReady() {
      await checkStorage(storage);
      await inference().call(
        InferenceServiceService.scoreRows,
        { model: '', rows: [] },
        { timeoutMs: READY_TIMEOUT_MS },
      );
    },
    async stop() {
      workers.stop();
      remote?.close();
    },
  };
};
