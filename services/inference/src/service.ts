import { setMaxListeners } from 'node:events';
import { InputError } from '@faultline/errors';
import { SourceFile } from '@faultline/proto';
import {
  type Completion,
  type InferenceServiceServer,
  InferenceServiceService,
  type MeasureTokensResponse,
  type ScoreStreamRequest,
  type ScoreStreamResponse,
  type TokenOutcome,
} from '@faultline/proto/services';
import type { Suggestion } from '@faultline/repair';
import { bidirectional, serverStreaming, type ServiceFactory, unary } from '@faultline/rpc';
import { ModelRegistry } from '@faultline/storage';
import { pMapIterable } from 'p-map';
import { Gauge } from 'prom-client';
import { Admission } from './admission';
import {
  checkedRequest,
  completionTask,
  MAX_ROWS_PER_REQUEST,
  measuringTask,
  suggestingTask,
} from './requests';
import { type Scoring, startScoring } from './scoring';

const STREAM_WIDTH = 32;

export const createInference: ServiceFactory = async (context) => {
  const { settings, storage, metrics } = context;
  const registry = new ModelRegistry(storage.store);
  const scoring = await startScoring(registry, context);
  const admission = new Admission(settings.maxQueue);
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers: [metrics],
      collect() {
        this.set(read());
      },
    });
  gauge('faultline_queued_records', 'Records waiting or being scored', () => admission.load);
  gauge('faultline_loaded_models', 'Model versions in memory', () => scoring.models.loaded);

  const scoreOrRefuse: Scoring['score'] = (reference, requests, call) => {
    const release = admission.take(call.caller, requests.length);
    return scoring.score(reference, requests, call).finally(release);
  };

  async function* streamOrRefuse<Step>(
    ...[reference, task, call]: Parameters<Scoring['stream']>
  ): AsyncGenerator<{ model: string; step: Step }> {
    const release = admission.take(call.caller, 1);
    try {
      yield* scoring.stream<Step>(reference, task, call);
    } finally {
      release();
    }
  }

  async function* scoreStream(
    requests: AsyncIterable<ScoreStreamRequest>,
    left: AbortSignal,
    caller: string,
  ): AsyncGenerator<ScoreStreamResponse> {
    // After one record has failed, nobody waits for the others.
    const ended = new AbortController();
    const signal = AbortSignal.any([left, ended.signal]);
    setMaxListeners(0, signal);
    async function reply(
      { model: wanted, record }: ScoreStreamRequest,
      index: number,
    ): Promise<ScoreStreamResponse> {
      const [what, content] = [`request ${index + 1} of the stream`, record?.row ?? record?.file];
      if (!record || !content) throw new InputError(`${what} holds neither a row nor a file`);
      const request = checkedRequest(what, record);
      const release = await admission.wait(caller, signal);
      const { model, results } = await scoring.score(wanted, [request], { signal, caller }).finally(release);
      return { model, id: content.id, ...results[0] };
    }
    try {
      yield* pMapIterable(requests, reply, { concurrency: Math.min(STREAM_WIDTH, settings.maxQueue) });
    } finally {
      ended.abort();
    }
  }

  const implementation: InferenceServiceServer = {
    scoreRows: unary(async ({ model: wanted, rows }, signal, caller) => {
      const limit = Math.min(MAX_ROWS_PER_REQUEST, settings.maxQueue);
      if (rows.length > limit)
        throw new InputError(`a request holds at most ${limit} rows, not ${rows.length}: use ScoreStream`);
      const requests = rows.map((row, index) => checkedRequest(`row ${index + 1}`, { row }));
      const { model, results } = await scoreOrRefuse(wanted, requests, { signal, caller });
      return {
        model,
        scores: results.map(({ lines: [{ score, percentile }] }, index) => ({
          id: rows[index].id,
          score,
          percentile,
        })),
      };
    }),
    scoreFile: unary(async ({ model: wanted, source, explainLines }, signal, caller) => {
      const request = checkedRequest('the file', { file: SourceFile.create({ source }) }, explainLines);
      const { model, results } = await scoreOrRefuse(wanted, [request], { signal, caller });
      return { model, ...results[0] };
    }),
    scoreStream: bidirectional(scoreStream),
    complete: serverStreaming(async function* (request, signal, caller) {
      const steps = streamOrRefuse<Completion[]>(request.model, completionTask(request), { signal, caller });
      for await (const { model, step } of steps) yield { model, completions: step };
    }),
    suggest: serverStreaming(async function* (request, signal, caller) {
      const steps = streamOrRefuse<Suggestion[]>(request.model, suggestingTask(request), { signal, caller });
      for await (const { model, step } of steps)
        for (const suggestion of step) yield { model, ...suggestion };
    }),
    measureTokens: unary(async (request, signal, caller) => {
      const steps = streamOrRefuse<TokenOutcome[]>(request.model, measuringTask(request), { signal, caller });
      const replies: MeasureTokensResponse[] = [];
      for await (const { model, step } of steps) replies.push({ model, tokens: step });
      return replies[0];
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
      () => void scoring.models.refresh().then(() => timer && pollLater()),
      settings.modelPollSeconds * 1000,
    ).unref();
  };
  pollLater();
  return {
    definition: InferenceServiceService,
    implementation,
    checkReady: () => scoring.checkReady(),
    async stop() {
      clearTimeout(timer);
      timer = undefined;
      scoring.stop();
    },
  };
};
