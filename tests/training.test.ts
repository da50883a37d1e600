import { presetNames, resolveConfig } from '@faultline/config';
import { buildInstances, encodeInstance, fitEncoder, saveEncoder } from '@faultline/encoding';
import { JavaParser } from '@faultline/java';
import { auc } from '@faultline/metrics';
import { createCheckpoint, packArrays, tf } from '@faultline/network';
import { onEachBackend } from '@faultline/network/testing';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import { Model } from '@faultline/scoring';
import { initialState, packState, train, unpackState } from '@faultline/training';
import { describe, expect, it } from 'vitest';

/** Buggy exactly if the line under test has `<=`. Its neighbours have either operator, so position matters. */
function plantedRows(count: number, seed: string) {
  const random = new Random(seed);
  const line = (operator = random.pick(['<', '<='])) => `f(${random.pick(['a', 'b'])} ${operator} c);`;
  const context = () => Array.from({ length: random.below(2) + 1 }, () => line()).join('\n');
  return Array.from({ length: count }, (_, index) =>
    DataRecord.create({
      row: {
        instance: line(index % 2 ? '<=' : '<'),
        contextBefore: context(),
        contextAfter: context(),
        isBuggy: index % 2,
      },
    }),
  );
}

const SMALL = {
  embeddingSize: 16,
  width: 16,
  depth: 1,
  dropout: 0.05,
  wordDropout: 0,
  // With larger steps, whether the recurrent models learn depends on the seed.
  learningRate: 0.01,
  clipNorm: 1,
  batchSize: 16,
  epochs: 10,
  patience: 10,
};

async function prepare(preset: string, overrides = {}) {
  const config = resolveConfig(preset, { ...SMALL, ...overrides });
  const parser = await JavaParser.load();
  const splits = { train: plantedRows(320, 'train'), valid: plantedRows(40, 'valid') };
  const corpusOf = (records: DataRecord[]) => ({
    size: records.length,
    async *read() {
      yield* records;
    },
  });
  const encoder = await fitEncoder(config, corpusOf(splits.train), corpusOf(splits.valid));
  const sourceOf = (split: 'train' | 'valid') => {
    const all = splits[split]
      .flatMap((record) => buildInstances(record, { parser, encoder, config, split, random: new Random(0) }))
      .map(encodeInstance);
    return { length: all.length, sizeOf: (index) => all[index].length, read: (index) => all[index] };
  };
  const run = {
    config,
    shape: encoder.shape,
    train: sourceOf('train'),
    valid: sourceOf('valid'),
    afterStep: async () => undefined,
  };
  const load = ({ weights, calibration, training }) =>
    Model.load(
      'test@1',
      createCheckpoint(
        { id: '', createdAt: '', config, calibration, training, dataset: { reference: '', splits: {} } },
        { 'weights.bin': packArrays(weights), 'encoder.json.br': saveEncoder(config.encoder, encoder) },
      ),
    );
  return { run, load };
}

const scoresOf = async (model: Model, records: DataRecord[]) =>
  (await model.score(records.map((record) => ({ record })))).map(({ lines }) => lines[0].score);
const close = (scores: number[], digits: number) => scores.map((score) => expect.closeTo(score, digits));

/** What each back end trained, for the next one to load. */
const earlier = new Map();

onEachBackend(() => {
  // Naturalness alone cannot see the rule, and a language model reads no labels.
  it.each(presetNames.filter((name) => name !== 'ngram' && name !== 'language'))(
    '%s learns a planted rule, ignores its batch, leaks nothing and reloads',
    async (preset) => {
      const tensors = tf.memory().numTensors;
      const { run, load } = await prepare(preset);
      const trained = await train(run, initialState());
      const model = await load(trained);
      const test = plantedRows(60, 'test');
      const scores = await scoresOf(model, test);
      expect(auc({ scores, labels: test.map(({ row }) => row.isBuggy) })).toBeGreaterThan(0.95);

      const long = DataRecord.create({ row: { instance: 'g();', contextBefore: 'h(x, y);\n'.repeat(30) } });
      expect(await scoresOf(model, [test[0]])).toEqual(close([scores[0]], 5));
      expect((await scoresOf(model, [long, ...test.slice(0, 3), long])).slice(1, 4)).toEqual(
        close(scores.slice(0, 3), 5),
      );
      model.dispose();

      const other = earlier.get(preset) ?? { trained, scores };
      const reloaded = await load(other.trained);
      expect(await scoresOf(reloaded, test)).toEqual(close(other.scores, 4));
      reloaded.dispose();
      earlier.set(preset, { trained, scores });
      expect(tf.memory().numTensors).toBe(tensors);
    },
  );

  describe('the training loop', () => {
    it('continues from a snapshot, in any member, to the same weights', async () => {
      const { run } = await prepare('lines', { epochs: 2, ensemble: 2, wordDropout: 0.2 });
      const snapshots: Buffer[] = [];
      const unbroken = await train(
        { ...run, afterStep: async ({ readState }) => void snapshots.push(packState(readState())) },
        initialState(),
      );
      for (const step of [26, 39, 61])
        expect((await train(run, unpackState(snapshots[step]))).weights).toEqual(unbroken.weights);
      expect(unbroken.weights.get('0/output/kernel')).not.toEqual(unbroken.weights.get('1/output/kernel'));
    });

    it('stops early, and keeps the weights with the lowest validation loss', async () => {
      const { run } = await prepare('lines', {
        learningRate: 0.3,
        schedule: 'constant',
        validateEvery: 2,
        patience: 2,
      });
      const { training } = await train(run, initialState());
      const losses = training.history.map(({ validLoss }) => validLoss);
      expect(losses.length).toBeLessThan(100);
      expect(losses.at(-3)).toBe(Math.min(...losses));
      expect(training.validLoss).toBeCloseTo(losses.at(-3), 6);
    });
  });
});
