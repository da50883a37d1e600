import { expect, it } from 'vitest';
import { tokenFiguresOf } from './token-figures';

const outcome = (rank: number, bits: number) => ({
  isIdentifier: false,
  bits: { model: bits, network: 9, ngram_cached: 9, ngram: 9 },
  rank: { model: rank, network: 0, ngram_cached: 1, ngram: 2 },
});

it('averages over tokens, and resamples whole records', () => {
  const { tokens, predictors, lead } = tokenFiguresOf([
    [outcome(1, 1)],
    [],
    [outcome(2, 2), outcome(4, 3), outcome(0, 10)],
  ]);
  expect(tokens).toBe(4);
  // A quarter of the resamples hold the first record alone, and a quarter the last.
  expect(predictors.model).toEqual({
    cross_entropy: 4,
    accuracy: 0.25,
    accuracy_interval: [0, 1],
    mrr: 1.75 / 4,
  });
  expect(predictors.ngram).toEqual({ cross_entropy: 9, accuracy: 0, accuracy_interval: [0, 0], mrr: 0.5 });
  expect(lead).toEqual({ accuracy: -0.75, interval: [-1, 0] });
});

it('has no figures without tokens', () => {
  expect(tokenFiguresOf([[], []])).toBeUndefined();
});
