import type { Config } from '@faultline/config';
import { decodeInstance } from '@faultline/encoding';
import { auc, type Labelled, mean } from '@faultline/metrics';
import {
  architectureOf,
  type Arrays,
  type Ensemble,
  Network,
  Parameters,
  Weights,
  tf,
  valuesOf,
} from '@faultline/network';
import { type InstanceSource, sortedBatches } from './batches';
import { lossOf } from './loss';
import { assembleBatch } from './objective';
import type { TrainingRun } from './run';

export interface Validation {
  loss: number;
  /** Within a file where instances are files, else over all rows. */
  auc?: number;
  /** The logit and label of every labelled line. */
  lines?: Labelled;
}

const VALIDATION_BATCH_SIZE = 32;

export async function validate(
  ensemble: Ensemble,
  config: Config,
  source: InstanceSource,
  pause: () => Promise<void>,
): Promise<Validation> {
  const lines = { scores: [] as number[], labels: [] as number[] };
  const groupAucs: number[] = [];
  let total = 0;
  for (const indexes of sortedBatches(source, VALIDATION_BATCH_SIZE)) {
    const batch = assembleBatch(
      indexes.map((index) => decodeInstance(source.read(index))),
      config,
    );
    const logits = Float32Array.from(
      ensemble.logitsOf(batch.segments).flatMap((ofSegment) => [...ofSegment]),
    );
    const [loss] = tf.tidy(() => valuesOf(lossOf(batch, tf.tensor2d(logits, [logits.length, 1]), config)));
    total += loss * batch.instances;
    // Planted bugs say nothing of real ones, so they count only where there is nothing else.
    for (const { buggy, clean } of batch.groups.filter(
      ({ isPlanted }) => !isPlanted || config.labelWeight === 0,
    )) {
      const scores = [...buggy, ...clean].map((line) => logits[line]);
      const labels = scores.map((_, index) => Number(index < buggy.length));
      if (buggy.length > 0 && clean.length > 0) groupAucs.push(auc({ scores, labels }));
      for (const score of scores) lines.scores.push(score);
      for (const label of labels) lines.labels.push(label);
    }
    await pause();
  }
  return { loss: total / source.length, auc: groupAucs.length > 0 ? mean(groupAucs) : auc(lines), lines };
}

/** For an architecture that has a loss of its own. */
export async function validateUnlabelled(
  { config, shape, valid }: TrainingRun,
  member: Arrays,
  pause: () => Promise<void>,
): Promise<Validation> {
  const weights = new Weights(new Parameters(member));
  const network = new Network(config, shape, weights);
  let total = 0;
  try {
    for (const indexes of sortedBatches(valid, VALIDATION_BATCH_SIZE)) {
      const segments = indexes.flatMap((index) => decodeInstance(valid.read(index)).segments);
      const [loss] = tf.tidy(() =>
        valuesOf(architectureOf(config).loss?.(network, segments) ?? tf.scalar(0)),
      );
      total += loss * indexes.length;
      await pause();
    }
    return { loss: total / valid.length };
  } finally {
    weights.dispose();
  }
}
