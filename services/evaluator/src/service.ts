import { randomUUID } from 'node:crypto';
import { checkFormatVersion, Failure } from '@faultline/errors';
import {
  type Evaluation,
  type EvaluatorServiceServer,
  EvaluatorServiceService,
  InferenceServiceService,
} from '@faultline/proto/services';
import { type EvaluationMetrics, renderEvaluation } from '@faultline/reports';
import { connect, type Connection, type ServiceFactory, unary } from '@faultline/rpc';
import { checkName, checkStorage, getJson, putJson } from '@faultline/storage';
import { evaluate, EVALUATION_FORMAT_VERSION } from './evaluate';

/** Written after its artifacts. */
interface StoredEvaluation {
  formatVersion: number;
  artifacts: string[];
  metrics: EvaluationMetrics;
}

const READY_TIMEOUT_MS = 3000;
const keyOf = (id: string, name: string): string => `evaluations/${checkName('evaluation', id)}/${name}`;

function toEvaluation(id: string, metrics: EvaluationMetrics): Evaluation {
  const { model, dataset, auc, baselines } = metrics;
  return { id, model, dataset, auc, tokenCountAuc: baselines.token_count.auc, metrics };
}

export const createEvaluator: ServiceFactory = async ({ settings, storage, ownServer }) => {
  const { store } = storage;
  const remote = settings.inferenceAddress ? connect(settings.inferenceAddress, settings) : undefined;
  const inference = (): Connection => remote ?? ownServer();

  const implementation: EvaluatorServiceServer = {
    evaluate: unary(async (request, signal) => {
      await checkStorage(storage);
      const report = await evaluate(request, storage, inference(), signal);
      const id = randomUUID();
      const files = await renderEvaluation(report);
      for (const [name, bytes] of Object.entries(files)) await store.put(keyOf(id, name), bytes);
      const stored: StoredEvaluation = {
        formatVersion: EVALUATION_FORMAT_VERSION,
        artifacts: Object.keys(files),
        metrics: report.metrics,
      };
      await putJson(store, keyOf(id, 'manifest.json'), stored);
      return { evaluation: toEvaluation(id, report.metrics) };
    }),
    getEvaluation: unary(async ({ id }) => {
      await store.check();
      const stored = await getJson<StoredEvaluation>(store, keyOf(id, 'manifest.json'));
      if (!stored) throw new Failure('not-found', `there is no evaluation ${id}`);
      checkFormatVersion(`evaluation ${id}`, stored.formatVersion, EVALUATION_FORMAT_VERSION);
      const artifacts = stored.artifacts.map(async (name) => {
        const content = await store.get(keyOf(id, name));
        if (!content) throw new Failure('corrupt', `evaluation ${id} has lost its ${name}`);
        return { name, content };
      });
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
    stop: async () => remote?.close(),
  };
};
