import { resolveConfig } from '@faultline/config';
import { Gradients, loadGradients, tf, useBackend } from '@faultline/network';
import { SegmentOrigin } from '@faultline/proto';
import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { applyAdam } from './adam';
import { assembleBatch, lossOf } from './objective';

const segment = (labels: number[], origin: SegmentOrigin = SegmentOrigin.SEGMENT_ORIGIN_UNSPECIFIED) => ({
  labels,
  origin,
  tokenIds: new Uint16Array(),
  lineLengths: labels.map(() => 1),
  lineFeatures: new Float32Array(),
});

it('is binary cross-entropy for a row', () => {
  const config = resolveConfig('baseline');
  const batch = assembleBatch(
    [1, 0].map((label) => ({ segments: [segment([label])], labelledLines: 1, cleanSegments: 1 - label })),
    config,
  );
  const logitOf = (probability: number) => Math.log(probability / (1 - probability));
  expect(lossOf(batch, Float32Array.of(logitOf(0.8), logitOf(0.4)), config).loss).toBeCloseTo(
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
    lossOf(batch, logits.with(line, logits[line] + shift), config).loss;
  const expected = [...logits.keys()].map((line) =>
    expect.closeTo((lossAt(line, 0.01) - lossAt(line, -0.01)) / 0.02, 3),
  );
  expect([...lossOf(batch, logits, config).slopes]).toEqual(expected);
});

it("takes the steps that TensorFlow.js's Adam takes", async () => {
  await useBackend({ backend: 'wasm', nativeDir: '' });
  loadGradients();
  const theirs = tf.variable(tf.tensor1d([1, -2]));
  const optimizer = tf.train.adam(0.1);
  const values = Float32Array.of(1, -2);
  const [weights, moments, gradients] = [
    new Map([['w', { shape: [2], values }]]),
    new Map(),
    new Gradients(),
  ];
  for (let step = 1; step <= 5; step++) {
    optimizer.minimize(() => tf.sum(tf.square(theirs)));
    gradients.of('w', 2).values.set(values.map((value) => 2 * value));
    applyAdam(weights, moments, gradients, { step, rate: 0.1, weightDecay: 0, clipNorm: null });
  }
  expect([...values]).toEqual([...theirs.dataSync()].map((value) => expect.closeTo(value, 4)));
});
