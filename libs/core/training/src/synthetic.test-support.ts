import { type Config, resolveConfig } from '@faultline/config';
import { encodeInstance, START_ID, type TrainingSegment } from '@faultline/encoding';
import { Random } from '@faultline/random';
import type { TrainingRun } from './run';

// The snapshots in fixtures/ were trained on exactly this, so it must not change.

const TINY = {
  embeddingSize: 3,
  width: 4,
  batchSize: 4,
  epochs: 2,
  learningRate: 0.01,
  dropout: 0,
  wordDropout: 0,
};

/** A short run of a preset on random tokens. */
export function syntheticRun(
  preset: string,
  overrides: Partial<Config> = {},
  vocabularySize = 30,
): TrainingRun {
  const config = resolveConfig(preset, { ...TINY, ...overrides });
  const isLines = config.encoder === 'lines';
  const shape = {
    vocabularySize,
    channels: isLines ? 11 : 1,
    lineFeatures: isLines ? 6 : 0,
    firstWordId: 10,
  };
  const random = new Random('synthetic');
  const segmentOf = (label: number): TrainingSegment => {
    const parts = isLines || config.layout === 'lines' ? 3 : 1;
    const lineLengths = Array.from({ length: parts }, () => 8 + random.below(20));
    const length = shape.channels * lineLengths.reduce((sum, each) => sum + each);
    return {
      tokenIds: Uint16Array.from({ length }, (_, at) => (at === 2 ? START_ID : 5 + random.below(25))),
      lineLengths,
      lineFeatures: Float32Array.from({ length: parts * shape.lineFeatures }, () => random.next()),
      labels: lineLengths.map((_, part) => (part === 0 ? label : isLines ? 0 : -1)),
      origin: 0,
    };
  };
  const sourceOf = (length: number): TrainingRun['train'] => {
    const all = Array.from({ length }, (_, index) =>
      encodeInstance(
        isLines
          ? { segments: [segmentOf(1), segmentOf(0)], labelledLines: 9, cleanSegments: 2 }
          : { segments: [segmentOf(index % 2)], labelledLines: 1, cleanSegments: 1 - (index % 2) },
      ),
    );
    return { length, sizeOf: (index) => all[index].length, read: (index) => all[index] };
  };
  return { config, shape, train: sourceOf(20), valid: sourceOf(4), afterStep: () => Promise.resolve() };
}
