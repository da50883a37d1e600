import { Failure } from '@faultline/errors';
import { expect, it } from 'vitest';
import { runTrials } from './sweep';

const candidates = [2, 4, 8].map((width) => ({ changes: { width }, config: { width } }));

function trialsOf(aucOf) {
  const calls = [];
  return {
    calls,
    async submit({ width, seed }) {
      calls.push('submit');
      return `${width}/${seed}`;
    },
    async resultOf(job) {
      calls.push('wait');
      return { model: job, auc: aucOf(job), tokenCountAuc: 0.5, seconds: 1 };
    },
  };
}

it('queues every trial before it waits, and ranks by the mean over seeds with failures last', async () => {
  const aucs = { '4/0': 0.875, '4/1': 0.5, '8/0': 0.625, '8/1': 0.875 };
  const trials = trialsOf((job) => {
    if (job in aucs) return aucs[job];
    throw new Error('diverged');
  });
  const heard = [];
  const results = await runTrials(trials, candidates, [0, 1, 1], (_, done, total) =>
    heard.push(`${done}/${total}`),
  );
  expect(trials.calls).toEqual([...Array(6).fill('submit'), ...Array(6).fill('wait')]);
  expect(heard).toEqual(['1/3', '2/3', '3/3']);
  expect(results).toMatchObject([
    { valid_auc: 0.75, valid_auc_spread: 0.25, models: ['8/1', '8/0'] },
    { valid_auc: 0.6875, valid_auc_spread: 0.375, models: ['4/0', '4/1'] },
    { valid_auc: null, models: [], errors: ['diverged'] },
  ]);
});

it('stops when a service is lost', async () => {
  const trials = trialsOf(() => {
    throw new Failure('unavailable', 'the trainer is gone');
  });
  await expect(runTrials(trials, candidates, [0], () => {})).rejects.toThrow('the trainer is gone');
});
