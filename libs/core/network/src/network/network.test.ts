import { resolveConfig } from '@faultline/config';
import { expect, it } from 'vitest';
import { onEachBackend } from '../backend/each-backend.test-support';
import { tf } from '../backend/tf';
import { Network } from './network';
import { Parameters, zeros } from './parameters';
import { Weights } from './weights';

const shape = { vocabularySize: 44, channels: 1, lineFeatures: 0, firstWordId: 4 };

onEachBackend(() => {
  it('keeps a bounded weight within its bound', () => {
    const weights = new Weights(
      new Parameters(new Map([['u', { shape: [3], values: Float32Array.of(-4, 0.5, 4) }]])),
    );
    new Network(resolveConfig('indrnn'), shape, weights).boundedWeight('u', [3], zeros, 1.5);
    expect([...weights.read().get('u').values]).toEqual([-1.5, 0.5, 1.5]);
    weights.dispose();
  });

  it('refuses uses of a table that would lose a part of its gradient', () => {
    const weights = new Weights(new Parameters(new Map(), 'seed'));
    const rows = () => tf.sum(weights.rowsOf('table', [2, 2], zeros, Int32Array.of(1)));
    const whole = () => tf.sum(weights.get('table', [2, 2], zeros));
    expect(() => weights.differentiate(() => tf.add(rows(), whole()))).toThrow(/both whole and by its rows/);
    expect(() => weights.differentiate(() => tf.add(rows(), rows()))).toThrow(/twice/);
    weights.dispose();
  });
});
