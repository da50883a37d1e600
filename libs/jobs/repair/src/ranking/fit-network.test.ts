import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { FeatureWriter } from './feature-writer';
import { addGradient, trainingListOf, fitNetwork } from './fit-network';
import { logitOf, UNITS, WEIGHTS } from './network';

function featuresOf(measures, fact) {
  const writer = new FeatureWriter();
  writer.measures(1, ...measures);
  writer.fact(1, fact);
  return writer.finish();
}

it('has the gradient that differences of the loss give', () => {
  const random = new Random(1);
  const weights = new Float32Array(WEIGHTS).map(() => random.next() - 0.5);
  const entries = [0, 1, 2].map((fact) => featuresOf([random.next(), random.next()], fact));
  const offsets = [0, 0, 1];
  const loss = () => {
    const logits = entries.map((entry, at) => logitOf(weights, entry) + offsets[at]);
    return Math.log(logits.reduce((sum, logit) => sum + Math.exp(logit), 0)) - logits[0];
  };
  const [gradients, touched] = [new Float32Array(WEIGHTS), new Set()];
  addGradient(weights, trainingListOf(entries, offsets), gradients, touched);
  expect(touched.size).toBe(7);
  for (const at of [...touched].flatMap((row) => [0, 1, 2, 3].map((unit) => row * UNITS + unit))) {
    const before = loss();
    weights[at] += 1e-3;
    expect((loss() - before) / 1e-3).toBeCloseTo(gradients[at], 2);
    weights[at] -= 1e-3;
  }
});

it('learns from measures and from facts', () => {
  const random = new Random(2);
  const lists = Array.from({ length: 300 }, (_, index) => {
    const value = random.next();
    const pair =
      index % 2
        ? [featuresOf([value + 0.5], 0), featuresOf([value], 0)]
        : [featuresOf([value], 1), featuresOf([value], 2)];
    return trainingListOf(pair, [0, 0]);
  });
  const weights = fitNetwork(lists, {
    epochs: 4,
    rate: 0.05,
    factRate: 0.03,
    hiding: 0.25,
    seed: 0,
  });
  const lead = (a, b) => logitOf(weights, a) - logitOf(weights, b);
  expect(lead(featuresOf([1], 0), featuresOf([0.5], 0))).toBeGreaterThan(1);
  expect(lead(featuresOf([0.5], 1), featuresOf([0.5], 2))).toBeGreaterThan(1);
});
