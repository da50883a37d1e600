// The child process that runs the training loop, so that the trainer stays free for heartbeats and calls.
import { Spool } from '@faultline/disk';
import { loadEncoder } from '@faultline/encoding';
import { kindOf, messageOf } from '@faultline/errors';
import { packArrays, unpackArrays, useBackend } from '@faultline/network';
import { hasKernels, linesOnSimd } from '@faultline/scoring';
import { initialState, packState, train, unpackState } from '@faultline/training';
import { checkIsGpu } from './gpu';
import type { Assignment, Order, Report } from './messages';
import { progressOf } from './progress';

const PROGRESS_EVERY_MS = 200;
let mustStop = false;

function report(message: Report): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

async function carryOut({ config, snapshot, initialWeights, ...assignment }: Assignment): Promise<void> {
  const backend = await useBackend(assignment.backend);
  if (assignment.needsGpu) checkIsGpu(backend);
  const state = snapshot ? unpackState(snapshot) : initialState();
  let reportedAt = 0;
  const { weights, moments, calibration, training } = await train(
    {
      config,
      shape: loadEncoder(assignment.encoder).shape,
      train: Spool.adopt(assignment.train),
      valid: Spool.adopt(assignment.valid),
      initial: initialWeights && unpackArrays(initialWeights, 'the model to fine-tune').arrays,
      wordVectors: assignment.wordVectors,
      shortcut: backend.device === 'CPU' && hasKernels(config) ? linesOnSimd : undefined,
      async afterStep(now) {
        const isStopping = mustStop;
        if (isStopping || now.position.lossCount === 0 || Date.now() - reportedAt > PROGRESS_EVERY_MS) {
          reportedAt = Date.now();
          await report({ progress: progressOf(now, config) });
        }
        if (isStopping || now.position.step % config.snapshotEvery === 0)
          await report({ snapshot: packState(now.readState()) });
        if (isStopping) process.exit(0);
      },
    },
    state,
  );
  const summary = { ...training, backend: `${backend.name} (${backend.device})` };
  await report({
    result: { weights: packArrays(weights), optimizer: packArrays(moments), calibration, training: summary },
  });
}

process.on('message', (order: Order) => {
  if (order === 'stop') mustStop = true;
  else {
    void ('findGpu' in order ? useBackend(order.findGpu).then(checkIsGpu) : carryOut(order))
      .catch((error: unknown) => report({ failure: { kind: kindOf(error), message: messageOf(error) } }))
      .finally(() => process.exit(0));
  }
});
process.on('disconnect', () => process.exit(1));
// Ctrl-C reaches the whole process group. The trainer decides what happens next.
process.on('SIGINT', () => undefined);
process.on('SIGTERM', () => (mustStop = true));
