import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onEachBackend } from '@faultline/network/testing';
import { expect, it } from 'vitest';
import { unpackState } from './state';
import { syntheticRun } from './synthetic.test-support';
import { train } from './train';

// Release 0.1.0, which trained in plain arrays, wrote these after steps 3 and 10 of `syntheticRun`.
const snapshotOf = (preset: string, step: number) =>
  unpackState(readFileSync(join(import.meta.dirname, '../fixtures/first-release', `${preset}.${step}.bin`)));

/** These cannot change the loss, as a softmax ignores a shift. Adam blows the rounding errors of their gradients up. */
const IDLE = /importance\/bias|projections\/bias/;

onEachBackend(() => {
  it.each(['lines', 'ngram', 'baseline', 'han', 'indrnn', 'ff-attention', 'transformer'])(
    'takes a snapshot of %s from release 0.1.0 to where that release took it',
    async (preset) => {
      const [state, expected] = [snapshotOf(preset, 3), snapshotOf(preset, 10)];
      await train(syntheticRun(preset), state);
      expect(state.position.history.map(({ trainLoss, validLoss }) => [trainLoss, validLoss])).toEqual(
        expected.position.history.map(({ trainLoss, validLoss }) =>
          [trainLoss, validLoss].map((loss) => expect.closeTo(loss, 4)),
        ),
      );
      for (const set of ['weights', 'moments', 'best'] as const) {
        expect([...state[set].keys()].sort()).toEqual([...expected[set].keys()].sort());
        for (const [name, { shape, values }] of expected[set]) {
          if (IDLE.test(name)) continue;
          const actual = state[set].get(name);
          expect(actual.shape).toEqual(shape);
          const errors = values.map((value, at) => Math.abs(value - actual.values[at]));
          expect(Math.max(...errors), name).toBeLessThan(1e-4);
        }
      }
    },
  );
});
