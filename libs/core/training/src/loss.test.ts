import { resolveConfig } from '@faultline/config';
import { loadGradients, type Tensor2D, tf, useBackend } from '@faultline/network';
import { SegmentOrigin } from '@faultline/proto';
import { Random } from '@faultline/random';
import { beforeAll, expect, it } from 'vitest';
import { lossOf } from './loss';
import { assembleBatch } from './objective';

const segment = (labels: number[], origin: SegmentOrigin = SegmentOrigin.SEGMENT_ORIGIN_UNSPECIFIED) => ({
  labels,
  origin,
  tokenIds: new Uint16Array(),
  lineLengths: labels.map(() => 1),
  lineFeatures: new Float32Array(),
});

const column = (logits: Float32Array) => tf.tensor2d(logits, [logits.length, 1]);
const valueOf = (batch, logits: Float32Array, config) => lossOf(batch, column(logits), config).dataSync()[0];

beforeAll(async () => {
  await useBackend({ backend: 'wasm', nativeDir: '' });
  loadGradients();
});

it('is binary cross-entropy for a row', () => {
  const config = resolveConfig('baseline');
  const batch = assembleBatch(
    [1, 0].map((label) => ({ segments: [segment([label])], labelledLines: 1, cleanSegments: 1 - label })),
    config,
  );
  const logitOf = (probability: number) => Math.log(probability / (1 - probability));
  expect(valueOf(batch, Float32Array.of(logitOf(0.8), logitOf(0.4)), config)).toBeCloseTo(
    -(Math.log(0.8) + Math.log(0.6)) / 2,
    6,
  );
});

it('has the gradient that finite differences give, with every term on', () => {
  const config = resolveConfig('lines', {
    fixedLines: true,
    fixedWeight: 0.7,
    injectedBugs: 1,
    injectedWeight: 0.4,
    cleanPerStep: 1,
    buggyWeight: 1.5,
  });
  const segments = [
    segment([-1, 1, 0, 1]),
    segment([0, 0]),
    segment([0, 0]),
    segment([-1, 0], SegmentOrigin.SEGMENT_ORIGIN_FIXED),
    segment([0, 1], SegmentOrigin.SEGMENT_ORIGIN_INJECTED),
  ];
  const random = new Random(1);
  const batch = assembleBatch([{ segments, labelledLines: 15, cleanSegments: 6 }], config, random);
  expect(batch.groups[0].standsFor).toEqual([1, 6, 6]);
  const logits = Float32Array.from({ length: 10 }, () => 4 * random.next() - 2);
  const lossAt = (line: number, shift: number) =>
    valueOf(batch, logits.with(line, logits[line] + shift), config);
  const expected = [...logits.keys()].map((line) =>
    expect.closeTo((lossAt(line, 0.01) - lossAt(line, -0.01)) / 0.02, 3),
  );
  const slopes = tf.grad((x: Tensor2D) => lossOf(batch, x, config))(column(logits));
  expect([...slopes.dataSync()]).toEqual(expected);
});

it('ranks by pairs and by a softmax as their formulas say', () => {
  const batch = (config) =>
    assembleBatch(
      [{ segments: [segment([1, 0]), segment([0])], labelledLines: 5, cleanSegments: 3 }],
      config,
    );
  const lossWith = (terms: object) => {
    const config = resolveConfig('lines', { pointLoss: 0, pairLoss: 0, listLoss: 0, ...terms });
    return valueOf(batch(config), Float32Array.of(Math.log(4), Math.log(2), 0), config);
  };
  expect(lossWith({ pairLoss: 1 })).toBeCloseTo((Math.log(1 + 2 / 4) + 3 * Math.log(1 + 1 / 4)) / 4, 5);
  expect(lossWith({ listLoss: 1 })).toBeCloseTo(-Math.log(4 / (4 + 2 + 3)), 5);
});
