import { randomBytes, randomUUID } from 'node:crypto';
import { resolveConfig } from '@faultline/config';
import { Catalog, DatasetRepository, type Storage } from '@faultline/storage';
import { expect, it } from 'vitest';

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

async function* stream(messages: Buffer[]) {
  yield* messages;
}

const createDataset = (storage: Storage, messages: AsyncIterable<Buffer>, name = randomUUID()) =>
  new DatasetRepository(storage).create(name, undefined, async (write) => {
    await write('test-records', messages);
    return { config: resolveConfig('baseline'), splits: {}, warnings: [] };
  });

/** What every log and store must do. `open` gives another client of the same ones each time. */
export function storageContract(open: () => Promise<Storage>) {
  it('stores, replaces, lists and deletes objects', async () => {
    const { store } = await open();
    const folder = randomUUID();
    for (const key of ['b', 'a/deep', 'b']) await store.put(`${folder}/${key}`, Buffer.from(key));
    await store.put(`${folder}-sibling/c`, Buffer.alloc(0));
    expect(await store.list(folder)).toEqual([`${folder}/a/deep`, `${folder}/b`]);
    expect(await store.get(`${folder}-sibling/c`)).toEqual(Buffer.alloc(0));
    for (let times = 0; times < 2; times++) await store.delete(`${folder}/b`);
    expect(await store.get(`${folder}/b`)).toBeUndefined();
    expect(await store.list('nothing')).toEqual([]);
  });

  it('lists more than one page of keys, and keeps a large object whole', async () => {
    const { store } = await open();
    const folder = randomUUID();
    const keys = Array.from({ length: 1050 }, (_, index) => `${folder}/${1000 + index}`);
    for (let from = 0; from < keys.length; from += 50)
      await Promise.all(keys.slice(from, from + 50).map((key) => store.put(key, Buffer.from('x'))));
    expect(await store.list(folder)).toEqual(keys);
    const large = randomBytes(20 * 2 ** 20);
    await store.put(`${folder}/large`, large);
    expect((await store.get(`${folder}/large`))?.equals(large)).toBe(true);
  });

  it.each(['../up', '/root', 'a//b', 'a/../../b', 'a\\b', ''])('refuses the key %j', async (key) => {
    await expect((await open()).store.get(key)).rejects.toMatchObject({ kind: 'input' });
  });

  it('never gives two publishers one version, nor one publisher two', async () => {
    const name = randomUUID();
    const publish = async (id: string) =>
      new Catalog((await open()).store, 'things', 'thing').publish(name, { id });
    const versions = await Promise.all(['a', 'b', 'c', 'd', 'e', 'f'].map(publish));
    expect(versions.toSorted()).toEqual([1, 2, 3, 4, 5, 6].map((version) => `${name}@${version}`));
    expect(await publish('c')).toBe(versions[2]);
  });

  it('reads a range of a topic in order', async () => {
    const { log } = await open();
    const topic = randomUUID();
    await log.createTopic(topic);
    await log.createTopic(topic);
    const offsets = [];
    for (const text of ['a', 'b', 'c', 'd']) offsets.push(await log.append(topic, Buffer.from(text)));
    expect((await collect((await open()).log.read(topic, offsets[1], offsets[2]))).join('')).toBe('bc');
  });

  it('shares a queue: each message is taken once', async () => {
    const { log } = await open();
    const topic = randomUUID();
    await log.createTopic(topic);
    for (const text of ['skip', 'a', 'b', 'c', 'd']) await log.append(topic, Buffer.from(text));
    const takeTwo = async () => {
      const own = (await open()).log;
      const take = () =>
        own.take(
          topic,
          async (message) => (String(message) === 'skip' ? undefined : String(message)),
          AbortSignal.timeout(60_000),
        );
      return [await take(), await take()];
    };
    expect((await Promise.all([takeTwo(), takeTwo()])).flat().sort()).toEqual(['a', 'b', 'c', 'd']);
    expect(
      await log.take(
        topic,
        async (message) => (String(message) === 'skip' ? undefined : message),
        AbortSignal.timeout(1500),
      ),
    ).toBeUndefined();
  });

  it('carries a data set exactly, with a huge record and every batch sent twice', async () => {
    const storage = await open();
    const append = storage.log.append.bind(storage.log);
    storage.log.append = async (topic, message) => {
      await append(topic, message);
      return append(topic, message);
    };
    const messages = [Buffer.from('small'), randomBytes(3_000_000), Buffer.alloc(0), randomBytes(700)];
    const { reference } = await createDataset(storage, stream(messages));
    const read = await collect(new DatasetRepository(await open()).read(reference, 'test-records'));
    expect(read.map((message, index) => message.equals(messages[index]))).toEqual([true, true, true, true]);
  });

  it('refuses a data set that was damaged or has expired', async () => {
    const storage = await open();
    const datasets = new DatasetRepository(storage);
    const append = storage.log.append.bind(storage.log);
    storage.log.append = (topic, message) =>
      append(topic, Buffer.from(message.toString('latin1').replace('sound', 'wrong'), 'latin1'));
    const { reference, manifest } = await createDataset(storage, stream([Buffer.from('sound')]));
    await expect(collect(datasets.read(reference, 'test-records'))).rejects.toThrow(/checksum/);
    await storage.log.deleteTopic(`dataset.${manifest.id}`);
    await expect(collect(datasets.read(reference, 'test-records'))).rejects.toThrow(/has expired/);
  });

  it('has no data set when writing it fails', async () => {
    const storage = await open();
    const name = randomUUID();
    async function* failing() {
      yield randomBytes(600_000);
      throw new Error('broken source');
    }
    await expect(createDataset(storage, failing(), name)).rejects.toThrow('broken source');
    await expect(new DatasetRepository(storage).get(name)).rejects.toMatchObject({ kind: 'not-found' });
  });
}
