import { join } from 'node:path';
import { Split } from '@faultline/proto';
import { EncodeDatasetRequest } from '@faultline/proto/services';
import { connectStorage, DatasetRepository } from '@faultline/storage';
import { temporaryFolder } from '@faultline/testing';
import { expect, it, vi } from 'vitest';
import { createDatasetEncoder } from './encode-dataset';

const settings = { home: join(temporaryFolder(), 'home'), threads: 1 };
const storage = await connectStorage(settings);
const encode = createDatasetEncoder({ storage, settings });
const names = async () => (await new DatasetRepository(storage).list()).map(({ name }) => name);

async function* requests(name, labels) {
  const records = labels.map((isBuggy, at) => ({ row: { instance: `x${at}++;`, isBuggy } }));
  yield EncodeDatasetRequest.create({ header: { name, settings: { preset: 'baseline' } } });
  for (const split of [Split.SPLIT_TRAIN, Split.SPLIT_VALID])
    yield EncodeDatasetRequest.create({ batch: { split, records } });
}

it("encodes on a thread, whose refusals stay the caller's fault", async () => {
  const { signal } = new AbortController();
  expect(await encode(requests('good', [0, 1]), signal, 'a')).toMatchObject({ dataset: 'good@1' });
  await expect(encode(requests('bad', [0, 0]), signal, 'a')).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringContaining('only one class'),
  });
});

it('stores nothing once the caller has left', async () => {
  const leaving = new AbortController();
  const createTopic = storage.log.createTopic.bind(storage.log);
  vi.spyOn(storage.log, 'createTopic').mockImplementationOnce((topic) => {
    leaving.abort();
    return createTopic(topic);
  });
  await expect(encode(requests('left', [0, 1]), leaving.signal, 'a')).rejects.toThrow('aborted');
  expect(await names()).not.toContain('left');
});
