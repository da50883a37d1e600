import { serveTasks } from '@faultline/concurrency';
import { InputError } from '@faultline/errors';
import type { CodeUnit } from '@faultline/java';
import { useBackend } from '@faultline/network';
import { hasKernels } from '../kernels/lines';
import { isLanguageModel, LanguageModel } from '../language/language-model';
import { Model, type RecordScores } from '../model';
import type { LanguageRequest, ModelToLoad, PooledRequest } from './messages';

/** On the wire, a line's number, score and percentile with their tags. Its function's name comes on top. */
const BYTES_PER_LINE = 28;

function checkReplySize({ functions }: CodeUnit, maxBytes: number): void {
  let [bytes, count] = [0, 0];
  for (const { lines } of functions) {
    for (const { scored, functionName } of lines) {
      if (!scored) continue;
      bytes += BYTES_PER_LINE + Buffer.byteLength(functionName);
      count++;
      if (bytes > maxBytes)
        throw new InputError(
          `the reply would be over its limit of ${maxBytes} bytes after ${count} lines: send less at once`,
        );
    }
  }
}

function score(requests: PooledRequest[], model: Model): Promise<RecordScores[]> {
  return model.score(
    requests.map(({ maxReplyBytes, ...request }) => {
      if (maxReplyBytes === undefined) return request;
      const unit = model.parse(request.record);
      checkReplySize(unit, maxReplyBytes);
      return { ...request, unit };
    }),
  );
}

export const languageSteps = (request: LanguageRequest, model: LanguageModel): Iterable<unknown> =>
  'complete' in request ? model.complete(request.complete) : [model.measure(request.measure, request.share)];

/** The whole `main` of a scoring pool's worker. `stepsOf` answers the requests that go to a language model. */
export function serveScoring<Request>(
  stepsOf: (request: Request, model: LanguageModel) => Iterable<unknown> | Promise<Iterable<unknown>>,
): void {
  serveTasks<PooledRequest | Request, RecordScores, ModelToLoad, Model | LanguageModel>({
    async load({ reference, checkpoint, backend }) {
      if (isLanguageModel(checkpoint.manifest.config)) return LanguageModel.load(reference, checkpoint);
      if (backend.backend !== 'native' && hasKernels(checkpoint.manifest.config))
        return Model.load(reference, checkpoint, () => useBackend(backend));
      await useBackend(backend);
      return Model.load(reference, checkpoint);
    },
    unload(model) {
      if (model instanceof Model) model.dispose();
    },
    // The pool's owner has checked that the requests suit the model.
    async run(requests, model, report) {
      if (model instanceof Model) return score(requests as PooledRequest[], model);
      for (const step of await stepsOf(requests[0] as Request, model)) await report(step);
      return [];
    },
  });
}
