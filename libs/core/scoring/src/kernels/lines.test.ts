import { resolveConfig } from '@faultline/config';
import { lines, Network, Parameters, tf, useBackend, valuesOf, Weights } from '@faultline/network';
import { Random } from '@faultline/random';
import { beforeAll, expect, it } from 'vitest';
import { linesOnSimd } from './lines';

const shape = { vocabularySize: 50, channels: 11, lineFeatures: 30, firstWordId: 20 };
const random = new Random('simd');

function segmentOf(lineCount: number) {
  const lineLengths = Array.from({ length: lineCount }, () => 1 + random.below(12));
  const length = shape.channels * lineLengths.reduce((sum, each) => sum + each);
  return {
    lineLengths,
    tokenIds: Uint16Array.from({ length }, () => random.below(2) * random.below(shape.vocabularySize)),
    lineFeatures: Float32Array.from({ length: lineCount * shape.lineFeatures }, () => random.next() - 0.3),
  };
}

function onTensors(config, parameters, segments) {
  const weights = new Weights(parameters);
  const network = new Network(config, shape, weights);
  const logits = tf.tidy(() => valuesOf(lines.forward(network, segments)));
  weights.dispose();
  return logits;
}

/** Biases start at zero, where a kernel that forgot them would pass. */
function randomMember(config, seed: string, spread: number) {
  const parameters = new Parameters(new Map(), seed);
  onTensors(config, parameters, [segmentOf(1)]);
  for (const { values } of parameters.arrays.values())
    values.forEach((value, index) => (values[index] = value + spread * (random.next() - 0.5)));
  return parameters;
}

beforeAll(() => useBackend({ backend: 'wasm', nativeDir: '' }));

it.each([
  [{}, 0.2],
  [{ width: 32, depth: 1, embeddingSize: 7 }, 0.2],
  [{ width: 96, depth: 3, syntax: false, naturalness: false }, 0.2],
  // Large enough to saturate the gates.
  [{ width: 32 }, 1.5],
])('gives the logits that TensorFlow.js gives, with %j and a spread of %d', (overrides, spread) => {
  const config = resolveConfig('lines', overrides);
  const members = ['a', 'b'].map((seed) => randomMember(config, seed, spread));
  const score = linesOnSimd({ config, shape }, members);
  // Later passes find the memory as earlier ones left it.
  for (const lineCounts of [[40, 1, 7], [1], [3, 200]]) {
    const segments = lineCounts.map(segmentOf);
    const actual = score(segments);
    members.forEach((member, index) => {
      const expected = onTensors(config, member, segments);
      const largest = Math.max(...expected.map(Math.abs));
      expect(largest).toBeGreaterThan(1e-3);
      expect(actual[index]).toHaveLength(expected.length);
      const errors = expected.map((logit, line) => Math.abs(logit - actual[index][line]));
      expect(Math.max(...errors)).toBeLessThan(1e-5 * Math.max(1, largest));
    });
  }
});

it('leaves a width that does not fill its blocks to TensorFlow.js', () => {
  const config = resolveConfig('lines', { width: 40 });
  expect(linesOnSimd({ config, shape }, [randomMember(config, 'a', 0)])).toBeUndefined();
});

it('refuses weights that do not fit the settings', () => {
  const member = new Parameters(randomMember(resolveConfig('lines', { width: 32 }), 'a', 0).arrays);
  expect(() => linesOnSimd({ config: resolveConfig('lines'), shape }, [member])).toThrow(/do not fit/);
});
