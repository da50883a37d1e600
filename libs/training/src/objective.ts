import type { Config } from '@faultline/config';
import type { Segment, TrainingInstance, TrainingSegment } from '@faultline/encoding';
import { sigmoid } from '@faultline/network';
import { SegmentOrigin } from '@faultline/proto';
import type { Random } from '@faultline/random';

/** Lines that are ranked against each other, as indexes into a batch's logits. */
export interface Group {
  isPlanted: boolean;
  buggy: number[];
  clean: number[];
  /** How many of the record's lines each clean line stands for, given that some were left out. */
  standsFor: number[];
  /** The buggy lines after their fix. */
  fixed: number[];
  labelledLines: number;
}

export interface Batch {
  segments: Segment[];
  groups: Group[];
  instances: number;
}

const softplus = (value: number): number => Math.max(value, 0) + Math.log1p(Math.exp(-Math.abs(value)));

/** Picks the segments that the settings have a use for. With `random`, clean ones are sampled. */
export function assembleBatch(instances: TrainingInstance[], config: Config, random?: Random): Batch {
  const batch: Batch = { segments: [], groups: [], instances: instances.length };
  let lines = 0;
  const newGroup = (isPlanted: boolean, labelledLines: number): Group => {
    const group = { isPlanted, buggy: [], clean: [], standsFor: [], fixed: [], labelledLines };
    batch.groups.push(group);
    return group;
  };
  const add = (group: Group, segment: TrainingSegment, standsFor = 1): void => {
    batch.segments.push(segment);
    for (const label of segment.labels) {
      const index = lines++;
      if (label === 1) group.buggy.push(index);
      else if (label === 0 && segment.origin === SegmentOrigin.SEGMENT_ORIGIN_FIXED) group.fixed.push(index);
      else if (label === 0) {
        group.clean.push(index);
        group.standsFor.push(standsFor);
      }
    }
  };
  for (const { segments, labelledLines, cleanSegments } of instances) {
    const from = (origin: SegmentOrigin): TrainingSegment[] =>
      segments.filter((segment) => segment.origin === origin);
    if (config.labelWeight > 0) {
      const group = newGroup(false, labelledLines);
      const given = from(SegmentOrigin.SEGMENT_ORIGIN_UNSPECIFIED);
      const clean = given.filter(({ labels }) => !labels.includes(1));
      const sampled = random?.sample(clean, config.cleanPerStep) ?? clean;
      for (const segment of given) if (segment.labels.includes(1)) add(group, segment);
      for (const segment of sampled) add(group, segment, cleanSegments / sampled.length);
      if (config.fixedWeight > 0)
        for (const segment of from(SegmentOrigin.SEGMENT_ORIGIN_FIXED)) add(group, segment);
    }
    for (const segment of config.injectedWeight > 0 ? from(SegmentOrigin.SEGMENT_ORIGIN_INJECTED) : []) {
      add(newGroup(true, segment.labels.filter((label) => label >= 0).length), segment);
    }
  }
  return batch;
}

/** A loss of one group. It adds `scale` times its gradient to `slopes`. */
type Loss = (
  group: Group,
  logits: Float32Array,
  slopes: Float32Array,
  scale: number,
  config: Config,
) => number;

/**
 * Binary cross-entropy. A labelled file holds a bug or two whatever its size, so each of its lines starts at
 * odds of one in its length; otherwise the model would learn that short files are dangerous.
 */
const pointLoss: Loss = (
  { buggy, clean, standsFor, labelledLines },
  logits,
  slopes,
  scale,
  { buggyWeight },
) => {
  const prior = -Math.log(Math.max(1, labelledLines));
  const share = 1 / Math.max(1, buggy.length);
  let loss = 0;
  for (const line of buggy) {
    loss += buggyWeight * share * softplus(-logits[line] - prior);
    slopes[line] += scale * buggyWeight * share * (sigmoid(logits[line] + prior) - 1);
  }
  clean.forEach((line, index) => {
    loss += share * standsFor[index] * softplus(logits[line] + prior);
    slopes[line] += scale * share * standsFor[index] * sigmoid(logits[line] + prior);
  });
  return loss;
};

/** A smooth stand-in for 1 - AUC: every buggy line should outrank every clean one. */
const pairLoss: Loss = ({ buggy, clean, standsFor }, logits, slopes, scale) => {
  const pairs = buggy.length * standsFor.reduce((sum, weight) => sum + weight, 0);
  let loss = 0;
  for (const high of buggy) {
    clean.forEach((low, index) => {
      const [weight, margin] = [standsFor[index] / pairs, logits[low] - logits[high]];
      loss += weight * softplus(margin);
      slopes[low] += scale * weight * sigmoid(margin);
      slopes[high] -= scale * weight * sigmoid(margin);
    });
  }
  return loss;
};

/** Softmax of each buggy line against the clean ones, which cares most for the top of the ranking. */
const listLoss: Loss = ({ buggy, clean, standsFor }, logits, slopes, scale) => {
  if (clean.length === 0) return 0;
  const top = clean.reduce((most, line) => Math.max(most, logits[line]), -Infinity);
  const masses = clean.map((line, index) => standsFor[index] * Math.exp(logits[line] - top));
  const mass = masses.reduce((sum, each) => sum + each, 0);
  let [loss, pressure] = [0, 0];
  for (const line of buggy) {
    const margin = top + Math.log(mass) - logits[line];
    loss += softplus(margin) / buggy.length;
    pressure += sigmoid(margin) / buggy.length;
    slopes[line] -= (scale * sigmoid(margin)) / buggy.length;
  }
  clean.forEach((line, index) => (slopes[line] += (scale * pressure * masses[index]) / mass));
  return loss;
};

/** A buggy line should outrank its own fix. */
const fixLoss: Loss = (group, ...rest) =>
  pairLoss({ ...group, clean: group.fixed, standsFor: group.fixed.map(() => 1) }, ...rest);

/** The mean loss of a batch's instances, and its gradient by each logit. */
export function lossOf(
  { groups, instances }: Batch,
  logits: Float32Array,
  config: Config,
): { loss: number; slopes: Float32Array } {
  const slopes = new Float32Array(logits.length);
  const terms: [Loss, number][] = [
    [pointLoss, config.pointLoss],
    [pairLoss, config.pairLoss],
    [listLoss, config.listLoss],
    [fixLoss, config.fixedWeight],
  ];
  let loss = 0;
  for (const group of groups) {
    for (const [term, weight] of terms) {
      const scale = (weight * (group.isPlanted ? config.injectedWeight : config.labelWeight)) / instances;
      if (scale > 0) loss += scale * term(group, logits, slopes, scale, config);
    }
  }
  return { loss, slopes };
}
