import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli, eventually, start } from './support/cli';
import { plantedSplits, setFlags, SMALL_MODEL_FLAGS } from './support/rows';

const cli = createCli();
const splits = plantedSplits(temporaryFolder());
const flags = [...SMALL_MODEL_FLAGS, ...setFlags({ epochs: 25, patience: 25, snapshotEvery: 13 })];
const scoresOf = async (model: string) => (await cli.run(['predict', splits[5], '--model', model])).stdout;

it('lets two commands share a home folder at once', async () => {
  const runs = await Promise.all([0, 1].map(() => cli.json(['run', ...splits, ...flags, '--name', 'whole'])));
  expect(runs.map(({ model }) => model).sort()).toEqual(['whole@1', 'whole@2']);
  expect(runs[0].test.auc).toBe(runs[1].test.auc);
});

it.each(['SIGINT', 'SIGKILL'] as const)(
  'continues after %s to the model of an unbroken run',
  async (signal) => {
    const { child, finished } = start('cli', ['train', '--dataset', 'whole', '--name', signal], cli.env);
    const jobs = join(cli.home, 'store/jobs');
    await eventually(() => readdirSync(jobs).some((job) => existsSync(join(jobs, job, 'snapshot.bin'))));
    child.kill(signal);
    expect((await finished).code).toBe(signal === 'SIGINT' ? 130 : null);
    expect((await cli.json(['jobs'])).jobs.at(-1)).toMatchObject({
      name: signal,
      state: 'queued',
      model: '',
    });
    expect(await cli.json(['train', '--resume'])).toEqual({ model: `${signal}@1` });
    expect(await scoresOf(signal)).toMatch(/"score"/);
    expect(await scoresOf(signal)).toBe(await scoresOf('whole'));
    expect((await cli.run(['train', '--resume'])).code).toBe(2);
  },
);
