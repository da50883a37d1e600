import type { Config } from '@faultline/config';
import type { Segment, TrainingInstance, TrainingSegment } from '@faultline/encoding';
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
