import type { DataConfig } from '@faultline/config';
import { labelsOf, parseRecord, scoredLinesOf } from '@faultline/datasets';
import type { JavaParser } from '@faultline/java';
import { type DataRecord, SegmentOrigin } from '@faultline/proto';
import type { Random } from '@faultline/random';
import type { Encoder, SourceSegment } from './encoder';
import type { TrainingInstance, TrainingSegment } from './instance-wire';

export interface InstanceBuilding {
  parser: JavaParser;
  encoder: Encoder;
  config: DataConfig;
  split: 'train' | 'valid';
  random: Random;
}

/** What the trainer learns from one labelled record. A file's clean lines are sampled. */
export function buildInstances(
  record: DataRecord,
  { parser, encoder, config, random }: InstanceBuilding,
): TrainingInstance[] {
  const unit = parseRecord(parser, record, encoder.needsRoles);
  const labelOf = record.file ? labelsOf(record.file) : (): number => record.row?.isBuggy ?? -1;
  const lines = scoredLinesOf(unit).flat();
  const [clean, buggy] = [0, 1].map((label) => lines.filter((line) => labelOf(line) === label));
  const wanted = new Set([...buggy, ...random.sample(clean, config.cleanPerFile)]);
  const encode = encoder.prepare(unit);
  const labelled = (segment: SourceSegment): TrainingSegment => ({
    ...segment,
    labels: segment.lineNumbers.map((line) => (line === 0 ? -1 : labelOf(line))),
    origin: SegmentOrigin.SEGMENT_ORIGIN_UNSPECIFIED,
  });
  const segments = unit.functions.flatMap((fn) => [...encode(fn, (line) => wanted.has(line))].map(labelled));
  return segments.map((segment) => ({
    segments: [segment],
    labelledLines: 1,
    cleanSegments: Number(!segment.labels.includes(1)),
  }));
}
