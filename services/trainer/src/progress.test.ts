import { resolveConfig } from '@faultline/config';
import { initialState } from '@faultline/training';
import { expect, it } from 'vitest';
import { progressOf } from './progress';

const config = resolveConfig('lines', { epochs: 2, ensemble: 3, batchSize: 16 });
const progressAt = (changes: object) =>
  progressOf(
    {
      position: { ...initialState().position, ...changes },
      stepsPerEpoch: 10,
      loss: 9,
      readState: initialState,
    },
    config,
  );

it('counts steps and the time left over all members', () => {
  expect(
    progressAt({ member: 1, step: 11, instancesSeen: 496, seconds: 31, lossSum: 6, lossCount: 4 }),
  ).toEqual({
    step: 31,
    totalSteps: 60,
    epoch: 2,
    member: 2,
    loss: 1.5,
    rowsPerSecond: 16,
    secondsLeft: 29,
  });
});

it('shows the losses of a validation that has just ended', () => {
  const look = { member: 0, step: 10, epoch: 1, trainLoss: 2, validLoss: 3, validAuc: 0.7 };
  expect(progressAt({ step: 10, history: [look] })).toMatchObject({
    epoch: 1,
    loss: 2,
    validLoss: 3,
    validAuc: 0.7,
  });
});
