import { serveTasks } from '@faultline/concurrency';
import { InputError } from '@faultline/errors';
import type { CodeUnit } from '@faultline/java';
import { useBackend } from '@faultline/network';
import { hasKernels } from '../kernels/lines';
import { Model, type RecordScores } from '../model';
import type { ModelToLoad, PooledRequest } from './messages';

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

serveTasks<PooledRequest, RecordScores, ModelToLoad, Model>({
  async load({ reference, checkpoint, backend }) {
    if (backend.backend !== 'native' && hasKernels(checkpoint.manifest.config))
      return Model.load(reference, checkpoint, () => useBackend(backend));
    await useBackend(backend);
    return Model.load(reference, checkpoint);
  },
  unload: (model) => model.dispose(),
  run: (requests, model) =>
    model.score(
      requests.map(({ maxReplyBytes, ...request }) => {
        if (maxReplyBytes === undefined) return request;
        const unit = model.parse(request.record);
        checkReplySize(unit, maxReplyBytes);
        return { ...request, unit };
      }),
    ),
});
